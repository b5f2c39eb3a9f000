#include <algorithm>
#include <bit>
#include <cmath>

#include "tducb/properties/detail/audit_patterns.hpp"

namespace tducb::properties::detail {

// Hoeffding's inequality. For votes that are symmetric, it holds given their sizes.
bool Votes::is_beyond_chance(std::size_t tallies) const {
  return sum * sum > 2 * squares * std::log(2e6 * static_cast<double>(tallies));
}

ResidualTally::ResidualTally(const RecordTolerance& tolerance)
    : payment_tolerance_(nearest_double(tolerance.payment.value_or(0))),
      share_tolerance_(nearest_double(tolerance.share.value_or(0))),
      capacity_tolerance_(nearest_double(tolerance.capacity)),
      bid_tolerance_(nearest_double(tolerance.bid)),
      price_tolerance_(nearest_double(tolerance.unit_price)) {}

/// Whether the operator had no choice: the payment is the nearest to its due, at the precision of
/// the records or in the steps that the tolerance stands for. A third, paid daily, is rounded down
/// daily.
bool ResidualTally::is_nearest(const CompactNumber& paid, double gap) const {
  if (last_place_ && gap <= CompactNumber::power_of_ten(*last_place_) / 2) {
    return true;
  }
  const double steps = paid.roughly() / (2 * payment_tolerance_);
  return gap <= payment_tolerance_ && std::abs(steps - std::round(steps)) < 1e-6;
}

/// Remembers in a fixed space, so a new value is sometimes taken for an old one.
bool ResidualTally::is_new(std::uint64_t voter, double value) {
  constexpr unsigned bits = 23;
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15U;
  seen_.resize(std::size_t{1} << bits);
  const std::uint64_t mixed =
      (std::bit_cast<std::uint32_t>(static_cast<float>(value)) + (voter << 32U)) * odd;
  const std::size_t slot = ((mixed ^ (mixed >> 32U)) * odd) >> (64 - bits);
  const bool was_seen = seen_[slot];
  seen_[slot] = true;
  return !was_seen;
}

/// A rounded number errs the same way for as long as it stands, so it may vote only once.
bool ResidualTally::has_new_inputs(std::uint64_t voter, const CompactJob& job, std::size_t bid,
                                   double price) {
  const double share = job.allocation[bid].roughly();
  return (bid_tolerance_ == 0 || is_new(4 * voter, price)) &&
         (price_tolerance_ == 0 || is_new(4 * voter + 1, job.payments[bid].roughly() / share)) &&
         (share_tolerance_ == 0 || is_new(4 * voter + 2, share)) &&
         (capacity_tolerance_ == 0 || is_new(4 * voter + 3, job.auction.capacities[bid].roughly()));
}

// A payment is not linear in rounded bids and capacities, so their errors lean a little, and enough
// jobs would show it. A skim leans far more.
bool ResidualTally::runs_one_way(const Account& account) const {
  const bool may_lean =
      bid_tolerance_ + price_tolerance_ + share_tolerance_ + capacity_tolerance_ > 0;
  return account.votes.is_beyond_chance(workers_.size() + 1) &&
         (!may_lean || 3 * std::abs(account.votes.sum) > account.votes.sizes);
}

std::optional<std::size_t> ResidualTally::add(const CompactJob& job,
                                              std::span<const Residual> residuals) {
  static const double noise_level = nearest_double(floating_point_noise());
  last_place_ = last_place(job.payments, last_place_);
  const double demand = job.auction.demand.roughly();
  std::optional<std::size_t> hidden;
  double job_vote = 0;
  for (std::size_t bid = 0; bid < residuals.size(); ++bid) {
    const auto [amount, price] = residuals[bid];
    const double noise = noise_level * price * demand;
    const double gap = std::abs(amount) - noise;
    if (!(gap > 0) || !std::isfinite(gap)) {
      continue;
    }
    const reference::WorkerId worker = job.workers[bid];
    workers_.resize(std::max(workers_.size(), worker + 1));
    for (Account* account : {&workers_[worker], &total_}) {
      account->net += amount;
      account->gross += std::abs(amount);
      ++account->payments;
    }
    const double share = std::abs(job.allocation[bid].roughly());
    // Every rival's capacity may shift the units that a payment rests on.
    const double shift = capacity_tolerance_ * static_cast<double>(residuals.size() + 1);
    const double leeway =
        shift * price + (bid_tolerance_ + price_tolerance_) * share + 2 * share_tolerance_ * price;
    constexpr double well_outside = 1000;
    if (gap > 2 * (payment_tolerance_ + leeway) + well_outside * noise && share_tolerance_ == 0) {
      hidden = bid;
    }
    if (is_nearest(job.payments[bid], gap)) {
      continue;
    }
    const bool is_excused =
        leeway > 0 && (gap <= leeway || is_nearest(job.payments[bid], gap - leeway));
    if (!is_excused || has_new_inputs(worker + 1, job, bid, price)) {
      workers_[worker].votes.add(amount);
      job_vote += !is_excused || has_new_inputs(0, job, bid, price) ? amount : 0;
    }
  }
  // The winners of one job may share one rounded price, so together they have one vote.
  total_.votes.add(job_vote);
  return hidden;
}

}  // namespace tducb::properties::detail
