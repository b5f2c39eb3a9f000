#include <algorithm>

#include "td_ucb/audit/conformity.hpp"

namespace tducb::properties::audit {

using reference::Rule;

Rational Conformity::payment(Rule rule, std::size_t bid, const Rational& share, End end) {
  if (share.is_zero()) {
    return 0;
  }
  Supply& supply = end == End::least ? *ample_ : *scarce_;
  switch (rule) {
    case Rule::td_ucb:
      return supply.pivot(workers_[bid].rank, share);
    case Rule::td_ucb_separated:
      return share * auction_.ceiling;
    case Rule::sw_greedy:
      return share * auction_.bids[bid];
    case Rule::td_ucb_as_printed:
      return supply.beyond_demand(share);
    case Rule::uniform_price:
      return share * last_accepted_bid(end);
  }
  throw reference::InvalidInput("no such rule");
}

/// Where capacities cover the demand almost exactly, noise decides which bid is the last.
const Rational& Conformity::last_accepted_bid(End end) {
  const Rational noise = share_slack_ - share_rounding_;
  if (end == End::least) {
    const Rational reach = auction_.demand - noise;
    return std::min(ample_->price_at(reach),
                    scarce_->price_at(std::min(reach, scarce_->coverable())));
  }
  const Rational reach = auction_.demand + noise;
  if (scarce_->covers(reach)) {
    return scarce_->price_at(reach);
  }
  return ample_->price_at(ample_->before(order_.size()));
}

std::optional<Rational> Conformity::wrong_payment(Rule rule, std::size_t bid) {
  const Worker& worker = workers_[bid];
  const Rational& recorded = outcome_.payments[bid];
  if (!worker.share) {
    return recorded.is_zero() || abs(recorded) <= payment_slack_ ? std::nullopt
                                                                 : std::optional(Rational(0));
  }
  const Range& share = *worker.share;
  const Rational least = payment(rule, bid, share.low, End::least);
  if (recorded == least || abs(recorded - least) <= payment_slack_) {
    return std::nullopt;
  }
  Range allowed{least, payment(rule, bid, share.high, End::most)};
  const Rational& recorded_share = outcome_.allocation[bid];
  if (!worker.wrong_share && !(share.is_point() && share.low == recorded_share)) {
    // The payment may have been worked out from the rounded share. The difference is then priced
    // at no more than the dearest unit in play.
    const Rational drift = std::max(recorded_share - share.low, Rational(0));
    const Rational& price =
        rule == Rule::td_ucb_separated
            ? auction_.ceiling
            : std::max(auction_.bids[bid],
                       scarce_->price_without(worker.rank, auction_.demand + drift));
    const auto rescaled = [&](const Rational& true_share, End end) {
      return payment(rule, bid, true_share, end) + price * (recorded_share - true_share);
    };
    allowed = {std::min(least, rescaled(share.high, End::least)),
               std::max(allowed.high, rescaled(share.low, End::most))};
  }
  if (abs(recorded - allowed.nearest(recorded)) <= payment_slack_) {
    return std::nullopt;
  }
  return payment(rule, bid, share.nearest(recorded_share),
                 recorded < least ? End::least : End::most);
}

bool Conformity::holds(Rule rule) {
  if (any_wrong_share_ || wrong_total_) {
    return false;
  }
  return std::ranges::none_of(
      order_, [&](std::size_t bid) { return wrong_payment(rule, bid).has_value(); });
}

bool Conformity::pays_ceiling() const {
  const Rational slack = payment_slack_ + auction_.ceiling * share_rounding_;
  return std::ranges::all_of(order_, [&](std::size_t bid) {
    return abs(outcome_.payments[bid] - auction_.ceiling * outcome_.allocation[bid]) <= slack;
  });
}

}  // namespace tducb::properties::audit
