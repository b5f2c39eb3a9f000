// The table of narrowings. Each row has its option, its value, the symptom that it may excuse, and
// what that says of the subject.
#include "remedies/narrowing.hpp"

#include <algorithm>

#include "markets/table.hpp"

namespace tducb::checker {
namespace {

/// More than the most buyers of single units that a search has by default.
constexpr int ample_supply = 1000;

template <class Member, class Value>
std::function<void(Plan&)> setting(Member Plan::*member, const Value& value) {
  return [=](Plan& plan) { plan.*member = value; };
}

Narrowings bidder_choices(const Range<std::size_t>& usual, const Signs& signs) {
  Narrowings choices;
  const auto add = [&](std::size_t least, std::size_t most) {
    choices.push_back(
        {"bidders", std::to_string(least) + ".." + std::to_string(most), Symptom::none,
         most < usual.most ? "It cannot cope with many bidders."
                           : "It needs at least " + std::to_string(least) + " bidders.",
         setting(&Plan::bidders, Range{least, most})});
    if (signs.last_quick) {
      choices.back().loosen =
          setting(&Plan::bidders,
                  Range<std::size_t>{1, std::clamp(*signs.last_quick, most, most + 1 + most / 3)});
    }
  };
  for (std::size_t least = 2; least <= 3 && !signs.last_quick; ++least) {
    add(least, usual.most);
  }
  for (std::size_t least = 1; least <= std::min<std::size_t>(signs.most_bidders.value_or(0), 3);
       ++least) {
    add(least, *signs.most_bidders);
  }
  return choices;
}

/// A program is often written for one lot, slot or item, or for the few of its paper's example.
Narrowings field_choices(const Field& field, const Signs& signs) {
  const std::string name(field.name);
  Narrowings choices;
  for (std::size_t size = 1; field.sizes != nullptr && size <= 3; ++size) {
    choices.push_back({name, std::to_string(size), Symptom::none,
                       "It takes the number of " + name + " to be " + std::to_string(size) + '.',
                       setting(field.sizes, Range{size, size})});
  }
  if (field.unit == Unit::quantity && field.range != nullptr) {
    choices.push_back({name, "1", Symptom::one_lot, "It takes the " + name + " to be 1.",
                       setting(field.range, Range<Rational>{1, 1})});
    // A supply that cannot run out says nothing of `limits`, so no other subject may have it.
    if (signs.has_no_limit) {
      choices.push_back({name, std::to_string(ample_supply), Symptom::no_limit,
                         "It takes the " + name + " to be enough for all.",
                         setting(field.range, Range<Rational>{ample_supply, ample_supply})});
    }
  }
  return choices;
}

}  // namespace

std::vector<Narrowings> choices_for(const Plan& plan, const Given& given, const Signs& signs) {
  const About& about = market_of(plan)->about();
  const Rational floor =
      plan.ceiling && *plan.ceiling < 10 && plan.prices == Prices::any ? *plan.ceiling / 100 : 1;
  std::vector<Narrowings> table{
      {{"quantities", "whole", Symptom::whole_units, "This looks like an auction of whole units.",
        setting(&Plan::quantities, Quantities::whole)},
       {"quantities", "unit", Symptom::single_units, "This looks like an auction of single units.",
        setting(&Plan::quantities, Quantities::unit)}},
      bidder_choices(about.bidders, signs),
      {whole_prices()},
      {{"floor", reference::to_string(floor), Symptom::none, "It needs prices above zero.",
        setting(&Plan::floor, floor)}},
      {{"contested", "", Symptom::none, "It needs rivals to spare.",
        setting(&Plan::contested, true)}}};
  for (const Field& field : about.fields) {
    table.push_back(field_choices(field, signs));
  }
  table.push_back({ordinary_scales()});
  std::erase_if(table, [&](const Narrowings& choices) {
    return choices.empty() || given.contains(choices.front().option) || !plan.auctions.empty();
  });
  return table;
}

Narrowing whole_prices() {
  return {"prices", "whole", Symptom::none, "It takes prices to be whole.",
          setting(&Plan::prices, Prices::whole)};
}

Narrowing ordinary_scales() {
  return {"scales", "ordinary", Symptom::vast_numbers,
          "It goes wrong only at scales that no real market has.",
          setting(&Plan::scales, Scales::ordinary)};
}

Narrowing skipping_errors() {
  return {"skip-errors", "", Symptom::none, "No option avoids all the requests on which it fails.",
          setting(&Plan::skip_errors, true)};
}

Narrowing papers_radius() {
  const Rational factor = reference::JobSettings().radius_factor;
  return {"radius-factor", reference::to_readable(factor), Symptom::fixed_radius,
          "At the paper's radius, a run this short teaches nothing about failures, so that half "
          "goes unchecked. "
          "It agrees at the paper's radius, and does not follow the term radius_factor.",
          [factor](Plan& plan) { plan.terms["radius_factor"] = factor; }};
}

std::optional<Narrowing> finer_tolerance(const Plan& plan, const Rational& usual) {
  Rational quantity = 1;
  for (const auto& range : {plan.demand, plan.supply, plan.capacities}) {
    quantity = std::max(quantity, range ? range->most : 1);
  }
  Rational stake = quantity * std::max(plan.ceiling.value_or(100), abs(plan.floor.value_or(0)));
  for (const OwnAuction& own : plan.auctions) {
    stake = std::max(stake, price_scale(own.request) *
                                own.request.supply.value_or(own.request.demand.value_or(1)));
  }
  // A tenth of a cent, or else the finest that sums of doubles keep to.
  const Rational part = power(10, std::max(-4 - decade(stake), -13));
  if (usual * stake * 1000 <= 1 || part >= usual) {
    return std::nullopt;
  }
  return Narrowing{"tolerance", reference::to_readable(part), Symptom::none,
                   "At so large a stake, the usual tolerance could hide a flaw.",
                   setting(&Plan::tolerance, part)};
}

std::vector<Narrowings> sets_of(const std::vector<Narrowings>& choices) {
  std::vector<Narrowings> sets{{}};
  for (const Narrowings& of_one_option : choices) {
    const std::vector<Narrowings> without = sets;
    if (of_one_option.front().loosen) {
      sets.clear();  // What is not safe to ask must always be left out.
    }
    for (const Narrowing& choice : of_one_option) {
      for (const Narrowings& set : without) {
        sets.emplace_back(set).push_back(choice);
      }
    }
  }
  std::ranges::stable_sort(sets, {}, &Narrowings::size);
  return sets;
}

Given given_in(const Plan& plan) {
  Given given;
  for (const auto& [option, is_given] : std::initializer_list<std::pair<const char*, bool>>{
           {"quantities", plan.quantities != Quantities::any},
           {"prices", plan.prices != Prices::any},
           {"scales", plan.scales != Scales::any},
           {"bidders", plan.bidders.has_value()},
           {"floor", plan.floor.has_value()},
           {"contested", plan.contested},
           {"skip-errors", plan.skip_errors},
           {"radius-factor", plan.terms.contains("radius_factor")},
           {"tolerance", plan.tolerance.has_value()},
           {"payment-tolerance", plan.payment_tolerance > 0}}) {
    if (is_given) {
      given.emplace(option);
    }
  }
  for (const RangeOption<Rational>& option : amount_options()) {
    if (plan.*option.range) {
      given.emplace(option.name);
    }
  }
  for (const RangeOption<std::size_t>& option : count_options()) {
    if (plan.*option.range) {
      given.emplace(option.name);
    }
  }
  return given;
}

Plan narrowed(Plan plan, const Narrowings& narrowings) {
  for (const Narrowing& narrowing : narrowings) {
    narrowing.apply(plan);
  }
  return plan;
}

std::vector<std::string> words_of(const Narrowings& narrowings) {
  std::vector<std::string> words;
  for (const Narrowing& narrowing : narrowings) {
    words.push_back("--" + narrowing.option);
    if (!narrowing.value.empty()) {
      words.push_back(narrowing.value);
    }
  }
  return words;
}

}  // namespace tducb::checker
