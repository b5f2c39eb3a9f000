// What all markets share.
#include "search/market.hpp"

#include <algorithm>

#include "basics/numbers.hpp"

namespace tducb::checker {
namespace {

std::string entry(std::string_view list, std::size_t place) {
  return std::string(list) + '[' + std::to_string(place) + ']';
}

std::string fault_in_shape(const Question& question) {
  const std::size_t offers = question.bids.size();
  if (offers == 0) {
    return "there must be at least one bid";
  }
  for (const auto& [name, size] : {std::pair{"capacities", question.capacities.size()},
                                   {"owners", question.owners.size()},
                                   {"sides", question.sides.size()},
                                   {"weights", question.weights.size()},
                                   {"bundles", question.bundles.size()},
                                   {"scripts", question.scripts.size()}}) {
    if (size != offers && (size > 0 || std::string_view(name) == "capacities")) {
      return "there are " + std::to_string(offers) + " bids but " + std::to_string(size) + ' ' +
             name;
    }
  }
  for (std::size_t offer = 0; offer < question.owners.size(); ++offer) {
    const std::size_t before = offer == 0 ? 0 : question.owners[offer - 1];
    if (question.owners[offer] != before && (offer == 0 || question.owners[offer] != before + 1)) {
      return entry("owners", offer) +
             " is out of turn: bidders count from 0, and each one's offers are adjacent";
    }
  }
  return {};
}

std::string fault_in_offer(const Market& market, const Question& question, std::size_t offer) {
  using reference::to_readable;
  const Rational& bid = question.bids[offer];
  if (bid < question.floor || bid > question.ceiling) {
    return entry("bids", offer) + " is " + to_readable(bid) + ", outside the range from " +
           to_readable(question.floor) + " to " + to_readable(question.ceiling);
  }
  if (question.capacities[offer].sign() < 0) {
    return entry("capacities", offer) + " must not be negative";
  }
  if (offer == 0 || owner_of(question, offer) != owner_of(question, offer - 1)) {
    return {};
  }
  const Side side = market.side(question, offer);
  if (side != market.side(question, offer - 1)) {
    return entry("sides", offer) + " puts one bidder on both sides";
  }
  const Rational& before = question.bids[offer - 1];
  return (side == Side::sell ? bid < before : bid > before)
             ? entry("bids", offer) + " is out of order: a bidder's best price comes first"
             : "";
}

}  // namespace

Allowance::Allowance(const Tolerance& relative, const Rational& for_each_payment,
                     const Question& question)
    : quantity(quantity_scale(question)),
      stake(quantity * price_scale(question) * jobs_in(question)),
      payment(for_each_payment * jobs_in(question)) {
  static_cast<Tolerance&>(*this) = {relative.overflow * quantity, relative.share * quantity,
                                    relative.loss * stake, relative.money * stake,
                                    relative.gain * stake};
  if (target_of(question) != nullptr) {
    target_ = quantity * jobs_in(question);
  }
}

Rational Allowance::stretch(const Rational& held) const {
  return target_ && held > *target_ ? held / *target_ : 1;
}

bool About::takes(std::string_view option) const { return std::ranges::count(options, option) > 0; }

std::vector<Rational> Market::valued(const Holding& holding) const {
  const Offers steps = offers_of(holding.truth, holding.bidder);
  Rational rest = sum(holding.shares);
  std::vector<Rational> quantities;
  for (std::size_t step = steps.first; step + 1 < steps.end(); ++step) {
    quantities.push_back(std::min(rest, holding.truth.capacities[step]));
    rest -= quantities.back();
  }
  // A share beyond the capacity breaks `limits`. No other law should trip over it as well.
  quantities.push_back(std::move(rest));
  return quantities;
}

std::string fault_in(const Market& market, const Question& question) {
  if (question.floor > question.ceiling || price_scale(question).is_zero()) {
    return "the ceiling must be at least the floor, and they must not both be zero";
  }
  if (question.floor < 0 && !market.about().negative_prices) {
    return "the floor must not be negative in this market";
  }
  std::string fault = fault_in_shape(question);
  for (std::size_t offer = 0; offer < question.bids.size() && fault.empty(); ++offer) {
    fault = fault_in_offer(market, question, offer);
  }
  if (fault.empty() && bidder_count(question) < question.bids.size() &&
      !market.about().takes("offers")) {
    return "a bidder has only one offer in this market";
  }
  return fault.empty() ? market.fault(question) : fault;
}

bool is_within(const Plan& plan, const Question& question, bool is_lie) {
  const Rational* target = target_of(question);
  // Where there are slots or jobs, capacities are not the bidders' own.
  const bool offered = question.slots.empty() && !question.run;
  const auto all_capacities = [&](const auto& test) {
    return !offered || std::ranges::all_of(question.capacities, test);
  };
  const auto is_allowed_quantity = [&](const Rational& capacity) {
    return plan.quantities == Quantities::unit ? capacity == 1 : is_whole(capacity);
  };
  if (plan.quantities != Quantities::any &&
      ((target != nullptr && !is_whole(*target)) || !all_capacities(is_allowed_quantity))) {
    return false;
  }
  if (plan.prices == Prices::whole &&
      !(is_whole(question.floor) && is_whole(question.ceiling) &&
        is_whole(question.budget.value_or(0)) && std::ranges::all_of(question.bids, is_whole) &&
        std::ranges::all_of(question.scripts,
                            [](const Script& s) { return is_whole(s.false_bid.value_or(0)); }))) {
    return false;
  }
  if (is_lie || !plan.auctions.empty()) {
    return true;
  }
  const auto holds = [](const auto& range, const auto& value) {
    return !range || range->holds(value);
  };
  for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
    if (!holds(plan.offers, offers_of(question, bidder).count)) {
      return false;
    }
  }
  return holds(plan.bidders, bidder_count(question)) &&
         holds(plan.demand, question.demand.value_or(0)) &&
         holds(plan.supply, question.supply.value_or(0)) &&
         holds(plan.budget, question.budget.value_or(0)) &&
         holds(plan.slots, question.slots.size()) && holds(plan.items, question.items) &&
         all_capacities(
             [&](const Rational& capacity) { return holds(plan.capacities, capacity); }) &&
         question.ceiling == plan.ceiling.value_or(question.ceiling) &&
         question.floor == plan.floor.value_or(plan.ceiling ? 0 : question.floor);
}

Question prepared(const Market& market, Question question, Numbers numbers) {
  market.settle(question);
  return fitted(std::move(question), numbers);
}

}  // namespace tducb::checker
