#include <algorithm>

#include "audit/conformity.hpp"

namespace tducb::properties::audit {

using reference::Rule;

Rational Conformity::payment(Rule rule, std::size_t bid, const Rational& share, End end) {
  if (share.is_zero()) {
    return 0;
  }
  Supply& supply = end == End::least ? *ample_ : (end == End::most ? *scarce_ : *recorded_);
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
      return share * uniform_price();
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
  return ample_->dearest_offer();
}

Range Conformity::priced_share(std::size_t bid) const {
  const Worker& worker = workers_[bid];
  const Rational& recorded =
      worker.wrong_share.has_value() ? worker.share->low : outcome_.allocation[bid];
  return {std::min(worker.share->low, recorded), std::max(worker.share->high, recorded)};
}

/// The prices per unit, up to the ceiling, that fit every winner's payment. Nothing if none does.
std::optional<Range> Conformity::prices_paid() const {
  Range prices{0, auction_.ceiling};
  for (std::size_t bid = 0; bid < workers_.size(); ++bid) {
    if (!workers_[bid].share || workers_[bid].share->high.is_zero()) {
      continue;
    }
    const Range share = priced_share(bid);
    prices.low = std::max(prices.low,
                          (outcome_.payments[bid] - payment_slack_) / share.high - price_rounding_);
    if (share.low.sign() > 0) {
      prices.high = std::min(
          prices.high, (outcome_.payments[bid] + payment_slack_) / share.low + price_rounding_);
    }
  }
  return prices.low <= prices.high ? std::optional(prices) : std::nullopt;
}

/// It is the dearest recorded winner's bid. Rounded shares may hide that winner, and rounded bids
/// its exact price. The payments then choose among the prices that could be the last.
const Rational& Conformity::uniform_price() {
  if (uniform_price_) {
    return *uniform_price_;
  }
  const Range last{last_accepted_bid(End::least), last_accepted_bid(End::most)};
  const auto dearest = std::find_if(order_.rbegin(), order_.rend(), [&](std::size_t bid) {
    return outcome_.allocation[bid].sign() > 0 && !workers_[bid].wrong_share;
  });
  uniform_price_ = dearest == order_.rend() ? last.low : last.nearest(auction_.bids[*dearest]);
  uniform_bid_ = *uniform_price_;
  const std::optional<Range> paid = inputs_are_rounded_ ? prices_paid() : std::nullopt;
  const auto adopt = [&](const Rational& price) {
    const bool fits = abs(paid->nearest(price) - price) <= bid_rounding_;
    if (fits) {
      uniform_bid_ = price;
      uniform_price_ = Rational(paid->nearest(price));
    }
    return fits;
  };
  if (paid && !adopt(*uniform_price_) && !share_rounding_.is_zero()) {
    for (std::size_t rank = 0; rank < order_.size(); ++rank) {
      const Rational& price = auction_.bids[order_[rank]];
      if (!ample_->capacity(rank).is_zero() && last.nearest(price) == price && adopt(price)) {
        break;
      }
    }
  }
  return *uniform_price_;
}

const Rational& Conformity::dearest_price(Rule rule, std::size_t bid, const Rational& share) {
  switch (rule) {
    case Rule::td_ucb:
      return std::max(auction_.bids[bid],
                      scarce_->price_without(workers_[bid].rank, auction_.demand));
    case Rule::td_ucb_separated:
      return auction_.ceiling;
    case Rule::td_ucb_as_printed:
      return scarce_->price_at(auction_.demand + share);
    case Rule::uniform_price:
      return uniform_price();
    default:
      return auction_.bids[bid];
  }
}

/// What rounded shares and capacities leave open. `least` is the payment for the least share.
Range Conformity::payments_at_recorded_prices(Rule rule, std::size_t bid, const Rational& least) {
  const Worker& worker = workers_[bid];
  const Range& share = *worker.share;
  if (rule == Rule::uniform_price) {
    const Range priced = priced_share(bid);
    return {priced.low * uniform_bid_, priced.high * uniform_bid_};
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
  return allowed;
}

/// Before the tolerance for payments.
Range Conformity::allowed_payments(Rule rule, std::size_t bid, const Rational& least) {
  if (rule == Rule::uniform_price) {
    const Range priced = priced_share(bid);
    return {priced.low * (uniform_price() - price_rounding_),
            priced.high * (uniform_price() + price_rounding_)};
  }
  const Range allowed = payments_at_recorded_prices(rule, bid, least);
  const Rational per_unit = price_rounding_ + (rule == Rule::td_ucb_separated ? 0 : bid_rounding_);
  const Rational leeway = per_unit * priced_share(bid).high;
  return {allowed.low - leeway, allowed.high + leeway};
}

std::optional<Rational> Conformity::wrong_payment(Rule rule, std::size_t bid) {
  Worker& worker = workers_[bid];
  const Rational& recorded = outcome_.payments[bid];
  if (!worker.share) {
    return recorded.is_zero() || abs(recorded) <= payment_slack_ ? std::nullopt
                                                                 : std::optional(Rational(0));
  }
  const Rational least = payment(rule, bid, worker.share->low, End::least);
  if (rule == audited_ && recorded_ == &*ample_ && worker.share->is_point()) {
    worker.due = least;
  }
  if (recorded == least || abs(recorded - least) <= payment_slack_ ||
      abs(recorded - allowed_payments(rule, bid, least).nearest(recorded)) <= payment_slack_) {
    return std::nullopt;
  }
  return payment(rule, bid, worker.share->nearest(outcome_.allocation[bid]),
                 recorded < least ? End::least : End::most);
}

detail::Residual Conformity::residual(std::size_t bid) {
  const Rule rule = audited_.value();
  using detail::nearest_double;
  const Rational& paid = outcome_.payments[bid];
  const Worker& worker = workers_[bid];
  if (!worker.share) {
    return {nearest_double(paid), nearest_double(auction_.bids[bid])};
  }
  const Rational share = worker.share->nearest(outcome_.allocation[bid]);
  Rational price = share.is_zero() ? auction_.bids[bid] : dearest_price(rule, bid, share);
  Rational due;
  if (rule == Rule::uniform_price && !share.is_zero()) {
    // The job's price may have been taken from the payments, which would leave no residual.
    price = uniform_bid_;
    due = share * price;
  } else {
    due = worker.due ? *worker.due : payment(rule, bid, share, End::recorded);
  }
  detail::Residual residual{nearest_double(paid - due), nearest_double(price)};
  if (paid != due && inputs_are_rounded_) {
    const Range open =
        payments_at_recorded_prices(rule, bid, payment(rule, bid, worker.share->low, End::least));
    residual.leeway = std::max(nearest_double(paid < due ? due - open.low : open.high - due), 0.0);
  }
  return residual;
}

bool Conformity::holds(Rule rule) {
  if (any_wrong_share_ || wrong_total_) {
    return false;
  }
  return std::ranges::none_of(
      order_, [&](std::size_t bid) { return wrong_payment(rule, bid).has_value(); });
}

bool Conformity::pays_ceiling() const {
  const Rational slack =
      payment_slack_ + auction_.ceiling * share_rounding_ + price_rounding_ * auction_.demand;
  return std::ranges::all_of(order_, [&](std::size_t bid) {
    return abs(outcome_.payments[bid] - auction_.ceiling * outcome_.allocation[bid]) <= slack;
  });
}

}  // namespace tducb::properties::audit
