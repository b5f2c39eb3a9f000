#include <algorithm>
#include <numeric>
#include <utility>

#include "td_ucb/audit/conformity.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties::audit {
namespace {

Rational slack(const std::optional<Rational>& tolerance, const Rational& scale) {
  if (tolerance && tolerance->is_zero()) {
    return 0;
  }
  return tolerance.value_or(0) + floating_point_noise() * scale;
}

/// The capacities, each moved by `shift` and then rounded down to whole tasks.
std::vector<Rational> shifted(const Auction& auction, const Rational& shift,
                              std::optional<std::uint64_t> tasks) {
  std::vector<Rational> capacities = auction.capacities;
  // A third that went through a double is still one task of three.
  const Rational noise = floating_point_noise() * auction.demand;
  for (Rational& capacity : capacities) {
    capacity = std::max(capacity + shift, Rational(0));
    if (tasks) {
      capacity = round_to_multiple(capacity + noise, auction.demand / Rational(*tasks),
                                   reference::Rounding::down);
    }
  }
  return capacities;
}

/// Sorts by doubles, which truncation keeps in order, and exactly where those are equal.
std::vector<std::size_t> cheapest_first(const std::vector<Rational>& bids) {
  std::vector<double> keys(bids.size());
  std::ranges::transform(bids, keys.begin(),
                         [](const Rational& bid) { return mpq_get_d(bid.backend().data()); });
  std::vector<std::size_t> order(bids.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
    return keys[a] != keys[b] ? keys[a] < keys[b] : bids[a] < bids[b];
  });
  return order;
}

Rational between_zero_and(const Rational& most, const Rational& value) {
  return value.sign() < 0 ? Rational(0) : std::min(value, most);
}

}  // namespace

Conformity::Conformity(const RecordedJob& job, const AuditTerms& terms, bool exploration)
    : job_(job),
      auction_(job.auction),
      outcome_(job.outcome),
      exploration_(exploration),
      share_rounding_(terms.tolerance.share.value_or(0)),
      share_slack_(slack(terms.tolerance.share, auction_.demand)),
      payment_slack_(slack(terms.tolerance.payment, auction_.ceiling * auction_.demand)),
      order_(cheapest_first(auction_.bids)),
      workers_(order_.size()) {
  const Rational& rounding = terms.tolerance.capacity;
  if (rounding.is_zero() && !terms.tasks) {
    scarce_ = &ample_.emplace(auction_, auction_.capacities, order_);
  } else {
    ample_capacities_ = shifted(auction_, rounding, terms.tasks);
    scarce_capacities_ = shifted(auction_, -rounding, terms.tasks);
    ample_.emplace(auction_, ample_capacities_, order_);
    scarce_ = &scarce_if_other_.emplace(auction_, scarce_capacities_, order_);
  }
  for (std::size_t rank = 0; rank < order_.size(); ++rank) {
    workers_[order_[rank]].rank = rank;
  }
  if (exploration) {
    bound_exploration_shares();
  } else {
    bound_cheapest_shares();
  }
  check_total();
}

/// Among equal bids, a worker gets the most by coming first and the least by coming last.
void Conformity::bound_cheapest_shares() {
  std::size_t first = 0;
  for (std::size_t end = 0; first < order_.size(); first = end) {
    const Rational& price = auction_.bids[order_[first]];
    while (end < order_.size() && auction_.bids[order_[end]] == price) {
      ++end;
    }
    const bool all_full = ample_->before(end) <= auction_.demand;
    if (!all_full && scarce_->before(first) >= auction_.demand) {
      break;
    }
    for (std::size_t rank = first; rank < end; ++rank) {
      Range allowed{scarce_->capacity(rank), ample_->capacity(rank)};
      if (!all_full) {
        const Rational others = ample_->before(end) - ample_->capacity(rank);
        allowed = {between_zero_and(allowed.low, auction_.demand - others),
                   between_zero_and(allowed.high, auction_.demand - scarce_->before(first))};
      }
      place_share(order_[rank], std::move(allowed));
    }
  }
  for (std::size_t rank = first; rank < order_.size(); ++rank) {
    if (!outcome_.allocation[order_[rank]].is_zero()) {
      place_share(order_[rank], {});
    }
  }
}

void Conformity::bound_exploration_shares() {
  const auto explored = [&](const std::vector<Rational>& capacities) {
    Auction auction = auction_;
    auction.capacities = capacities;
    return reference::explore(auction, job_.workers, job_.number).allocation;
  };
  const auto ample = explored(scarce_if_other_ ? ample_capacities_ : auction_.capacities);
  const auto scarce = scarce_if_other_ ? explored(scarce_capacities_) : ample;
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
