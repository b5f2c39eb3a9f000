#include "clearing/selection.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace tducb::fast {

// A sum of n terms of one sign, in any order, is off by less than n * 2^-53 of itself, to first
// order. Twice that and a little more covers higher orders and the rounding of the need.
Selection::Selection(const Offers& offers, ExactSum& need, double rounded_need, Offers scratch)
    : tolerance_(static_cast<double>(offers.size + 4) * 0x1p-52) {
  const auto meets_need = [&](const Point& point) {
    if (std::abs(point.supply - rounded_need) > tolerance_ * point.supply) {
      return point.supply > rounded_need;
    }
    ExactSum unmet = need;
    subtract_supply(offers, point.key, point.supply, unmet);
    return unmet.rounded() <= 0;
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
        (meets_need(pivot) ? high_ : low_) = pivot;
      }
    }
    keep_between(candidates, low_.key, high_.key, scratch);
  }
  subtract_supply(offers, low_.key, low_.supply, need);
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
