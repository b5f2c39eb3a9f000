// What all markets share.
#include "search/interfaces/market.hpp"

#include <algorithm>
#include <set>

#include "basics/numbers.hpp"
#include "questions/text.hpp"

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
  std::vector<std::pair<std::string_view, std::size_t>> columns{
      {"capacities", question.capacities.size()},
      {"owners", question.owners.size()},
      {"scripts", question.scripts.size()}};
  for (const Field& field : *question.fields) {
    columns.emplace_back(field.name, field.is_per_offer() ? field.size_in(question) : 0);
  }
  for (const auto& [name, size] : columns) {
    if (size != offers && (size > 0 || name == "capacities")) {
      return "there are " + std::to_string(offers) + " bids but " + std::to_string(size) + ' ' +
             std::string(name);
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
  return !market.about().is_additive && (side == Side::sell ? bid < before : bid > before)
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

bool About::takes(std::string_view range) const {
  return (range == "offers" && several_offers) ||
         (range == "capacities" && capacities == Capacities::chosen) ||
         std::ranges::count(fields, range, &Field::name) > 0;
}

std::string About::where() const {
  return option.empty()
             ? "without --market"
             : "in the market " + std::string(option) + (is_additive ? " with --additive" : "");
}

std::string Market::in_brief(const Question& question) const {
  constexpr std::size_t longest = 2000;
  return request_text(question).substr(0, longest);
}

Market::Edits Market::simplifications(const Question& truth) const {
  Edits edits;
  for (const Field& field : about_.fields) {
    if (!field.is_per_offer() || !field.holds<NumberList>()) {
      continue;
    }
    const int usual = field.usual.value_or(1);
    edits.emplace_back(
        [&field, usual](Question& q) { std::ranges::fill(field.numbers_in(q), usual); });
    const std::span<const Rational> values = field.numbers_in(truth);
    for (const Rational& from : std::set(values.begin(), values.end())) {
      for (const Rational& to : {Rational(usual), Rational(usual + 1), rounded(from, 1)}) {
        edits.emplace_back([&field, from, to](Question& q) {
          std::ranges::replace(field.numbers_in(q), from, to);
        });
      }
    }
  }
  return edits;
}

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
      !market.about().several_offers) {
    return "a bidder has only one offer in this market";
  }
  return fault.empty() ? market.fault(question) : fault;
}

bool has_planned_numbers(const Market& market, const Plan& plan, const Question& question) {
  const auto has_whole = [&](Unit unit) {
    return std::ranges::all_of(*question.fields, [&](const Field& field) {
      return field.unit != unit || std::ranges::all_of(field.numbers_in(question), is_whole);
    });
  };
  const auto is_allowed_capacity = [&](const Rational& capacity) {
    return market.about().capacities == Capacities::derived ||
           (plan.quantities == Quantities::unit ? capacity == 1 : is_whole(capacity));
  };
  return (plan.quantities == Quantities::any ||
          (has_whole(Unit::quantity) &&
           std::ranges::all_of(question.capacities, is_allowed_capacity))) &&
         (plan.prices == Prices::any ||
          (has_whole(Unit::money) && is_whole(question.floor) && is_whole(question.ceiling) &&
           std::ranges::all_of(bids_in(question), is_whole)));
}

bool fixes_a_field(const Plan& plan, const Question& question, Unit unit) {
  return std::ranges::any_of(*question.fields, [&](const Field& field) {
    return field.unit == unit && field.range != nullptr && plan.*field.range;
  });
}

bool fixes_prices(const Plan& plan, const Question& question) {
  return plan.ceiling || fixes_a_field(plan, question, Unit::money) ||
         abs(plan.floor.value_or(0)) > tuning::most_ordinary_price / 4;
}

bool is_ordinary(const Plan& plan, const Question& question) {
  const bool has_own_prices = fixes_prices(plan, question);
  const bool has_own_quantities = plan.capacities || fixes_a_field(plan, question, Unit::quantity);
  const Rational price = price_scale(question);
  const Rational quantity = quantity_scale(question);
  const Rational largest = std::ranges::max(question.capacities);
  return (has_own_prices || (price >= 1 && price <= tuning::most_ordinary_price)) &&
         (plan.capacities ||
          largest <= tuning::most_ordinary_capacity *
                         (has_own_quantities ? std::max(quantity, Rational(1)) : 1)) &&
         (has_own_quantities || quantity * tuning::least_ordinary_part >= 1) &&
         (has_own_prices || has_own_quantities || price * quantity <= tuning::most_ordinary_stake);
}

bool is_of_planned_kind(const Market& market, const Plan& plan, const Question& question) {
  return (plan.scales == Scales::any || question.bids.empty() || is_ordinary(plan, question)) &&
         (!plan.contested || market.has_rivals(question));
}

bool is_within(const Market& market, const Plan& plan, const Question& question) {
  if (!has_planned_numbers(market, plan, question)) {
    return false;
  }
  if (!plan.auctions.empty()) {
    return true;  // The ranges only stood in for what the user's own auctions left out.
  }
  const auto holds = [](const auto& range, const auto& value) {
    return !range || range->holds(value);
  };
  const auto all_hold = [&](const auto& range, std::span<const Rational> values) {
    return std::ranges::all_of(values, [&](const Rational& value) { return holds(range, value); });
  };
  for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
    if (!holds(plan.offers, offers_of(question, bidder).count)) {
      return false;
    }
  }
  for (const Field& field : *question.fields) {
    if ((field.range != nullptr && !all_hold(plan.*field.range, field.numbers_in(question))) ||
        (field.sizes != nullptr && !holds(plan.*field.sizes, field.size_in(question)))) {
      return false;
    }
  }
  return is_of_planned_kind(market, plan, question) &&
         (plan.quantities == Quantities::any || market.keeps_to(plan.quantities, question)) &&
         (holds(plan.bidders, bidder_count(question)) ||
          (plan.bidders_are_open && bidder_count(question) > plan.bidders->most)) &&
         (market.about().capacities == Capacities::derived ||
          all_hold(plan.capacities, question.capacities)) &&
         question.ceiling == plan.ceiling.value_or(question.ceiling) &&
         question.floor == plan.floor.value_or(plan.ceiling ? 0 : question.floor);
}

Question prepared(const Market& market, Question question, Numbers numbers) {
  market.settle(question);
  return fitted(std::move(question), numbers);
}

}  // namespace tducb::checker
