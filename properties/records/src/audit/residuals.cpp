#include <algorithm>
#include <bit>
#include <cmath>

#include "tducb/properties/detail/audit_patterns.hpp"

namespace tducb::properties::detail {
namespace {

/// Standing offers in cents, or to four places, leave a steady error well below this part of the
/// payments. Records that are coarser than that cannot tell their rounding from a skim.
constexpr double real_money = 1e-3;

bool is_multiple(double value, double step) {
  const double steps = value / step;
  return std::abs(steps - std::round(steps)) < 1e-6 + 1e-14 * std::abs(steps);
}

double noise_in(const CompactJob& job, const Residual& residual) {
  static const double level = nearest_double(floating_point_noise());
  return level * residual.price * job.auction.demand.roughly();
}

}  // namespace

// Hoeffding's inequality. For votes that are symmetric, it holds given their sizes.
bool Votes::is_beyond_chance(std::size_t tallies, double odds) const {
  return sum * sum > 2 * squares * std::log(2 * odds * static_cast<double>(tallies));
}

ResidualTally::ResidualTally(const RecordTolerance& tolerance)
    : payment_tolerance_(nearest_double(tolerance.payment.value_or(0))),
      share_tolerance_(nearest_double(tolerance.share.value_or(0))),
      capacity_tolerance_(nearest_double(tolerance.capacity)),
      bid_tolerance_(nearest_double(tolerance.bid)),
      price_tolerance_(nearest_double(tolerance.unit_price)),
      is_in_steps_(payment_tolerance_ > 0) {}

/// Whether the operator had no choice: the payment is the nearest to its due at the precision of
/// the records. A third, paid daily, is rounded down daily.
bool ResidualTally::is_forced(double gap) const {
  return last_place_ && gap <= CompactNumber::power_of_ten(*last_place_) / 2;
}

/// The same, or the nearest in the steps that the tolerance stands for, such as 0.05.
bool ResidualTally::is_nearest(double gap) const {
  return is_forced(gap) || (is_in_steps_ && gap <= payment_tolerance_);
}

/// Remembers in a fixed space, so a new value is sometimes taken for an old one.
bool ResidualTally::is_new(std::uint64_t voter, double value, std::uint64_t since) {
  constexpr unsigned bits = 23;
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15U;
  seen_.resize(std::size_t{1} << bits);
  const std::uint64_t mixed =
      (std::bit_cast<std::uint32_t>(static_cast<float>(value)) + (voter << 32U) + since * odd) *
      odd;
  const std::size_t slot = ((mixed ^ (mixed >> 32U)) * odd) >> (64 - bits);
  const bool was_seen = seen_[slot];
  seen_[slot] = true;
  return !was_seen;
}

/// A rounded number errs the same way for as long as it stands, so it may vote only once. A bid
/// that moves and comes back was rounded anew.
bool ResidualTally::has_new_inputs(std::uint64_t voter, const CompactJob& job, std::size_t bid,
                                   const Residual& residual) {
  const double share = job.allocation[bid].roughly();
  const bool rests_on_rounded_quantities = residual.leeway > 0;
  return (bid_tolerance_ == 0 ||
          is_new(4 * voter, residual.price, prices_[residual.price].since)) &&
         (price_tolerance_ == 0 || is_new(4 * voter + 1, job.payments[bid].roughly() / share)) &&
         (!rests_on_rounded_quantities || share_tolerance_ == 0 || is_new(4 * voter + 2, share)) &&
         (!rests_on_rounded_quantities || capacity_tolerance_ == 0 ||
          is_new(4 * voter + 3, job.auction.capacities[bid].roughly()));
}

// A rounded bid has one true value. So it cannot explain why one worker got more for each unit that
// rests on it, and another less.
void ResidualTally::study_prices(const CompactJob& job, std::span<const Residual> residuals) {
  prices_.clear();
  for (std::size_t bid = 0; bid < residuals.size(); ++bid) {
    bids_.resize(std::max(bids_.size(), job.workers[bid] + 1));
    StandingBid& standing = bids_[job.workers[bid]];
    if (const double price = job.auction.bids[bid].nearest(); price != standing.price) {
      standing = {price, jobs_};
    }
    std::uint64_t& since = prices_[standing.price].since;
    since = std::min(since, standing.since);

    const Residual& residual = residuals[bid];
    const double share = job.allocation[bid].roughly();
    const double noise = noise_in(job, residual);
    const double due = job.payments[bid].roughly() - residual.amount;
    if (share > 0 && std::abs(due - residual.price * share) <= noise) {
      const double slack =
          (payment_tolerance_ + residual.leeway + noise) / share + price_tolerance_;
      Interval& error = prices_[residual.price].error;
      error = {std::max(error.low, residual.amount / share - slack),
               std::min(error.high, residual.amount / share + slack)};
    }
  }
}

/// How much of the residual the rounding of other numbers than the payment can explain.
double ResidualTally::leeway(const CompactJob& job, std::size_t bid,
                             const Residual& residual) const {
  const double share = std::abs(job.allocation[bid].roughly());
  const auto price = prices_.find(residual.price);
  const bool bid_can_explain =
      price == prices_.end() || price->second.error.low <= price->second.error.high;
  // A price per unit that has more places than its tolerance stands for was not rounded.
  const bool is_round_price =
      price_tolerance_ > 0 && share > 0 &&
      is_multiple(job.payments[bid].roughly() / share,
                  std::pow(10.0, std::floor(std::log10(2 * price_tolerance_) + 1e-9)));
  // Nor were shares and capacities that all have two places fewer than theirs stands for.
  const bool quantities_look_rounded =
      !quantity_place_ || CompactNumber::power_of_ten(*quantity_place_) <
                              50 * (2 * std::max(share_tolerance_, capacity_tolerance_));
  return (quantities_look_rounded ? residual.leeway : 0) +
         share * ((bid_can_explain ? bid_tolerance_ : 0) + (is_round_price ? price_tolerance_ : 0));
}

// A payment is not linear in rounded bids and capacities, so their errors lean a little, and enough
// jobs would show it. A skim leans far more.
ResidualTally::Pattern ResidualTally::pattern(const Account& account, double odds) const {
  const auto is_sure = [&](const Votes& votes) {
    return votes.is_beyond_chance(workers_.size() + 1, odds);
  };
  const auto leans_far = [](const Votes& votes) { return 3 * std::abs(votes.sum) > votes.sizes; };
  if (is_sure(account.fresh) && (!inputs_were_rounded_ || leans_far(account.fresh))) {
    return Pattern::one_way;
  }
  return is_sure(account.all) && leans_far(account.all) &&
                 std::abs(account.all.sum) > real_money * account.paid
             ? Pattern::one_way_standing
             : Pattern::none;
}

bool ResidualTally::has_pattern(double odds) const {
  const auto shows = [&](const Account& account) {
    return pattern(account, odds) != Pattern::none;
  };
  return shows(total_) || std::ranges::any_of(workers_, shows);
}

std::optional<std::size_t> ResidualTally::add(const CompactJob& job,
                                              std::span<const Residual> residuals) {
  ++jobs_;
  last_place_ = last_place(job.payments, last_place_);
  is_in_steps_ = is_in_steps_ && std::ranges::all_of(job.payments, [&](const CompactNumber& paid) {
                   return is_multiple(paid.roughly(), 2 * payment_tolerance_);
                 });
  if (share_tolerance_ + capacity_tolerance_ > 0) {
    quantity_place_ =
        last_place(job.allocation, last_place(job.auction.capacities, quantity_place_));
  }
  if (bid_tolerance_ > 0) {
    study_prices(job, residuals);
  }
  std::optional<std::size_t> hidden;
  // The winners of one job may share one rounded price, so together they have one vote.
  double fresh_vote = 0;
  double whole_vote = 0;
  for (std::size_t bid = 0; bid < residuals.size(); ++bid) {
    const Residual& residual = residuals[bid];
    const double noise = noise_in(job, residual);
    const double gap = std::abs(residual.amount) - noise;
    if (!(gap > 0) || !std::isfinite(gap)) {
      continue;
    }
    const reference::WorkerId id = job.workers[bid];
    workers_.resize(std::max(workers_.size(), id + 1));
    Account& worker = workers_[id];
    for (Account* account : {&worker, &total_}) {
      account->net += residual.amount;
      account->gross += std::abs(residual.amount);
      account->paid += is_forced(gap) ? 0 : std::abs(job.payments[bid].roughly());
      ++account->payments;
    }
    const double allowed =
        payment_tolerance_ + residual.leeway +
        (bid_tolerance_ + price_tolerance_) * std::abs(job.allocation[bid].roughly());
    constexpr double well_outside = 1000;
    if (gap > 2 * allowed + well_outside * noise) {
      hidden = bid;
    }
    if (!is_forced(gap)) {
      worker.all.add(residual.amount);
      whole_vote += residual.amount;
    }
    if (is_nearest(gap)) {
      continue;
    }
    const double explained = leeway(job, bid, residual);
    const bool is_excused = explained > 0 && (gap <= explained || is_nearest(gap - explained));
    inputs_were_rounded_ = inputs_were_rounded_ || explained > 0;
    if (!is_excused || has_new_inputs(id + 1, job, bid, residual)) {
      worker.fresh.add(residual.amount);
      fresh_vote += !is_excused || has_new_inputs(0, job, bid, residual) ? residual.amount : 0;
    }
  }
  total_.fresh.add(fresh_vote);
  total_.all.add(whole_vote);
  return hidden;
}

}  // namespace tducb::properties::detail
