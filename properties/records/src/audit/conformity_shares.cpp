#include <algorithm>
#include <utility>

#include "audit/conformity.hpp"
#include "tducb/reference/detail/quick_order.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties::audit {
namespace {

Rational slack(const std::optional<Rational>& tolerance, const Rational& scale) {
  if (tolerance && tolerance->is_zero()) {
    return 0;
  }
  return tolerance.value_or(0) + floating_point_noise() * scale;
}

/// With each capacity moved by `shift` and then rounded down to whole tasks.
Auction shifted(Auction auction, const Rational& shift, std::optional<std::uint64_t> tasks) {
  // A third that went through a double is still one task of three.
  const Rational noise = floating_point_noise() * auction.demand;
  for (Rational& capacity : auction.capacities) {
    capacity = std::max(capacity + shift, Rational(0));
    if (tasks) {
      capacity = round_to_multiple(capacity + noise, auction.demand / Rational(*tasks),
                                   reference::Rounding::down);
    }
  }
  return auction;
}

Rational between_zero_and(const Rational& most, const Rational& value) {
  return value.sign() < 0 ? Rational(0) : std::min(value, most);
}

}  // namespace

Conformity::Conformity(const RecordedJob& job, const AuditTerms& terms, Shares shares)
    : job_(job),
      auction_(job.auction),
      outcome_(job.outcome),
      exploration_(shares == Shares::exploring),
      share_rounding_(terms.tolerance.share.value_or(0)),
      share_slack_(slack(terms.tolerance.share, auction_.demand)),
      payment_slack_(slack(terms.tolerance.payment, auction_.ceiling * auction_.demand)),
      bid_rounding_(terms.tolerance.bid),
      price_rounding_(terms.tolerance.unit_price),
      inputs_are_rounded_(share_rounding_ > 0 || bid_rounding_ > 0 || terms.tolerance.capacity > 0),
      order_(reference::quick_merit_order(auction_.bids)),
      workers_(order_.size()) {
  const Rational& rounding = terms.tolerance.capacity;
  if (rounding.is_zero() && !terms.tasks) {
    scarce_ = recorded_ = &ample_.emplace(auction_, order_, share_slack_);
  } else {
    ample_.emplace(shifted(auction_, rounding, terms.tasks), order_, share_slack_);
    scarce_ =
        &scarce_if_other_.emplace(shifted(auction_, -rounding, terms.tasks), order_, share_slack_);
    recorded_ = rounding.is_zero() ? scarce_
                                   : &recorded_if_other_.emplace(shifted(auction_, 0, terms.tasks),
                                                                 order_, share_slack_ + rounding);
  }
  for (std::size_t rank = 0; rank < order_.size(); ++rank) {
    workers_[order_[rank]].rank = rank;
  }
  if (exploration_) {
    bound_exploration_shares(terms.schedule());
  } else {
    bound_cheapest_shares();
  }
  check_total();
}

/// Among bids that may be equal, a worker gets the most by coming first and the least by coming
/// last.
void Conformity::bound_cheapest_shares() {
  const auto price = [&](std::size_t rank) -> const Rational& {
    return auction_.bids[order_[rank]];
  };
  const Rational spread = 2 * bid_rounding_;
  const auto may_tie = [&](std::size_t cheaper, std::size_t dearer) {
    return spread.is_zero() ? price(cheaper) == price(dearer)
                            : price(dearer) - price(cheaper) <= spread;
  };
  std::size_t first = 0;  // The ranks from `first` up to `end` may tie with `rank`.
  std::size_t end = 0;
  std::size_t rank = 0;
  for (; rank < order_.size(); ++rank) {
    while (first < rank && !may_tie(first, rank)) {
      ++first;
    }
    while (end <= rank || (end < order_.size() && may_tie(rank, end))) {
      ++end;
    }
    const bool is_full = ample_->before(end) <= auction_.demand;
    if (!is_full && scarce_->before(first) >= auction_.demand) {
      break;
    }
    Range allowed{scarce_->capacity(rank), ample_->capacity(rank)};
    if (!is_full) {
      const Rational others = ample_->before(end) - ample_->capacity(rank);
      allowed = {between_zero_and(allowed.low, auction_.demand - others),
                 between_zero_and(allowed.high, auction_.demand - scarce_->before(first))};
    }
    place_share(order_[rank], std::move(allowed));
  }
  for (; rank < order_.size(); ++rank) {
    if (!outcome_.allocation[order_[rank]].is_zero()) {
      place_share(order_[rank], {});
    }
  }
}

void Conformity::bound_exploration_shares(const reference::Schedule& schedule) {
  const auto explored = [&](const Supply& supply) {
    return schedule.explore(supply.auction(), job_.workers, job_.number).allocation;
  };
  const auto ample = explored(*ample_);
  const auto scarce = scarce_if_other_ ? explored(*scarce_) : ample;
  const bool covered = scarce_->coverable() == auction_.demand;
  for (std::size_t bid = 0; bid < workers_.size(); ++bid) {
    const Rational& least_capacity = scarce_->capacity(workers_[bid].rank);
    const bool full = !covered || scarce[bid] == least_capacity;
    place_share(bid, {std::min(ample[bid], least_capacity),
                      full ? ample_->capacity(workers_[bid].rank) : scarce[bid]});
  }
}

void Conformity::place_share(std::size_t bid, Range allowed) {
  Worker& worker = workers_[bid];
  const Rational& recorded = outcome_.allocation[bid];
  if (recorded != allowed.low) {
    const Rational& nearest = allowed.nearest(recorded);
    if (abs(recorded - nearest) > share_slack_) {
      worker.wrong_share = nearest;
      any_wrong_share_ = true;
    }
  }
  if (!allowed.is_point()) {
    shares_are_pinned_ = false;
    allowed = {allowed.nearest(recorded - share_rounding_),
               allowed.nearest(recorded + share_rounding_)};
  }
  worker.share = std::move(allowed);
}

/// Shares that each fit their range may still, among equal bids, miss the total.
void Conformity::check_total() {
  if (shares_are_pinned_ && !any_wrong_share_) {
    return;
  }
  Range total;
  for (std::size_t bid = 0; bid < workers_.size(); ++bid) {
    if (const Worker& worker = workers_[bid]; worker.wrong_share) {
      total.low += outcome_.allocation[bid] - share_rounding_;
      total.high += outcome_.allocation[bid] + share_rounding_;
    } else if (worker.share) {
      total.low += worker.share->low;
      total.high += worker.share->high;
    }
  }
  const Rational noise = share_slack_ - share_rounding_;
  wrong_total_ =
      total.low - noise > ample_->coverable() || total.high + noise < scarce_->coverable();
}

const Rational& Conformity::largest_share(std::size_t bid) const {
  const Worker& worker = workers_[bid];
  return worker.share && !worker.wrong_share ? worker.share->high : outcome_.allocation[bid];
}

}  // namespace tducb::properties::audit
