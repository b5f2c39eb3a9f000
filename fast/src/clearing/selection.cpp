#include "clearing/selection.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

namespace tducb::fast {

Selection::Selection(const Offers& offers, ExactSum& need, double rounded_need, Offers scratch)
    : tolerance_((static_cast<double>(offers.size) + filter_margin) * filter_unit) {
  // One doubt may bring more. From then on each round takes its cheaper offers from the need, so
  // that exact sums run over the candidates alone.
  bool doubted = false;
  Offers uncounted = offers;
  std::optional<ExactSum> unmet_at_low;  // Saves a pass, where a doubt has worked it out.
  const auto narrow_to = [&](const Point& pivot) {
    if (std::abs(pivot.supply - rounded_need) > tolerance_ * pivot.supply) {
      (pivot.supply > rounded_need ? high_ : low_) = pivot;
      unmet_at_low.reset();
      return;
    }
    doubted = true;
    ExactSum unmet = need;
    subtract_supply(uncounted, pivot.key, pivot.supply, unmet);
    if (unmet.rounded() <= 0) {
      high_ = pivot;
    } else {
      low_ = pivot;
      unmet_at_low = unmet;
    }
  };

  // The candidates are the offers strictly between the two bounds.
  for (Offers candidates = offers; candidates.size > 0; candidates = scratch) {
    Round& round = rounds_[round_count_++];
    round.keys = choose_pivots(candidates);
    round.supplies = estimate_supplies(candidates, round.keys);
    for (double& supply : round.supplies) {
      supply += low_.supply;
    }
    for (std::size_t i = 0; i < max_lanes; ++i) {
      const Point pivot{round.keys[i], round.supplies[i]};
      if (low_.key < pivot.key && pivot.key < high_.key) {
        narrow_to(pivot);
      }
    }
    if (unmet_at_low) {
      need = *unmet_at_low;
      unmet_at_low.reset();
    } else if (doubted) {
      subtract_supply(uncounted, low_.key, low_.supply, need);
    }
    keep_between(candidates, low_.key, high_.key, scratch);
    if (doubted) {
      uncounted = scratch;
    }
  }
  if (!doubted) {
    subtract_supply(offers, low_.key, low_.supply, need);
  }
}

Pivots Selection::choose_pivots(const Offers& candidates) const {
  constexpr std::size_t samples = max_lanes - 1;
  Pivots pivots;
  for (std::size_t i = 0; i < samples; ++i) {
    pivots[i] = candidates.keys[(2 * i + 1) * candidates.size / (2 * samples)];
  }
  // However unlucky the samples are, this pivot bounds the number of rounds.
  const auto low = std::bit_cast<std::uint64_t>(std::max(low_.key, 0.0));
  const auto high = std::bit_cast<std::uint64_t>(high_.key);
  pivots[samples] = std::bit_cast<double>((low + high) / 2);
  return pivots;
}

double Selection::key_reaching(double extra) const {
  const double enough = (high_.supply + extra) * (1 + 4 * tolerance_);
  double least = absent;
  for (std::size_t round = 0; round < round_count_; ++round) {
    for (std::size_t i = 0; i < max_lanes; ++i) {
      least =
          std::min(least, rounds_[round].supplies[i] > enough ? rounds_[round].keys[i] : absent);
    }
  }
  return least;
}

}  // namespace tducb::fast
