#include "remedies/narrowing.hpp"

#include <algorithm>

#include "markets/table.hpp"

namespace tducb::checker {
namespace {

using reference::to_readable;

/// More than the most buyers of single units that a search has by default.
constexpr int ample_supply = 1000;

/// So few that any method is quick, and enough for rivals on both sides.
constexpr std::size_t tamest_bidders = 7;

Narrowings quantity_choices() {
  return {{"quantities", "whole", [](Plan& plan) { plan.quantities = Quantities::whole; },
           "This looks like an auction of whole units."},
          {"quantities", "unit", [](Plan& plan) { plan.quantities = Quantities::unit; },
           "This looks like an auction of single units."}};
}

Narrowings bidder_choices(const Range<std::size_t>& usual, std::optional<std::size_t> limit) {
  Narrowings choices;
  const std::size_t most = limit.value_or(usual.most);
  for (std::size_t least = limit ? 1 : 2; least <= std::min<std::size_t>(most, 3); ++least) {
    choices.push_back({"bidders", std::to_string(least) + ".." + std::to_string(most),
                       [=](Plan& plan) {
                         plan.bidders = {least, most};
                       },
                       limit ? "It cannot cope with many bidders."
                             : "It needs at least " + std::to_string(least) + " bidders."});
  }
  return choices;
}

Narrowing positive_floor(const Plan& plan) {
  const Rational floor =
      plan.ceiling && *plan.ceiling < 10 && plan.prices == Prices::any ? *plan.ceiling / 100 : 1;
  return {"floor", reference::to_string(floor), [floor](Plan& narrow) { narrow.floor = floor; },
          "It needs prices above zero."};
}

Narrowings target_choices(const About& about) {
  Narrowings choices;
  for (const Field& field : about.fields) {
    const std::string name(field.name);
    const auto add = [&](int amount, std::string diagnosis) {
      choices.push_back({name, std::to_string(amount),
                         [amount, range = field.range](Plan& plan) {
                           plan.*range = {amount, amount};
                         },
                         std::move(diagnosis)});
    };
    if (field.unit == Unit::quantity && field.range != nullptr) {
      add(1, "It takes the " + name + " to be 1.");
      if (about.side == Side::buy) {
        add(ample_supply, "It takes the " + name + " to be enough for all.");
      }
    }
  }
  return choices;
}

/// A program is often written for one slot or item, or for the two or three of its paper's example.
Narrowings size_choices(const About& about) {
  Narrowings choices;
  for (const Field& field : about.fields) {
    for (std::size_t size = 1; field.sizes != nullptr && size <= 3; ++size) {
      const std::string name(field.name);
      choices.push_back(
          {name, std::to_string(size),
           [size, sizes = field.sizes](Plan& plan) {
             plan.*sizes = {size, size};
           },
           "It takes the number of " + name + " to be " + std::to_string(size) + '.'});
    }
  }
  return choices;
}

/// Each group is the choices for one option, the mildest first.
std::vector<Narrowings> open_groups(const Plan& plan, const Given& given,
                                    std::optional<std::size_t> most_bidders) {
  const About& about = market_of(plan)->about();
  std::vector<Narrowings> groups{quantity_choices(),
                                 bidder_choices(about.bidders, most_bidders),
                                 {whole_prices()},
                                 {positive_floor(plan)},
                                 {{"contested", "", [](Plan& narrow) { narrow.contested = true; },
                                   "It needs rivals to spare."}},
                                 target_choices(about),
                                 size_choices(about),
                                 {ordinary_scales()}};
  std::erase_if(groups, [&](const Narrowings& group) {
    return group.empty() || given.contains(group.front().option) || !plan.auctions.empty();
  });
  return groups;
}

}  // namespace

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

std::vector<Narrowings> shapes_for(const Plan& plan, const Given& given,
                                   std::optional<std::size_t> most_bidders) {
  // Each set has at most one choice from each group. Later groups count for more in the order.
  std::vector<Narrowings> shapes{{}};
  for (const Narrowings& group : open_groups(plan, given, most_bidders)) {
    const std::vector<Narrowings> without = shapes;
    if (most_bidders && group.front().option == "bidders") {
      shapes.clear();
    }
    for (const Narrowing& choice : group) {
      for (const Narrowings& shape : without) {
        shapes.emplace_back(shape).push_back(choice);
      }
    }
  }
  std::ranges::stable_sort(shapes, {}, &Narrowings::size);
  return shapes;
}

std::vector<Narrowings> tamest_shapes(const Plan& plan, const Given& given,
                                      std::optional<std::size_t> most_bidders) {
  const std::size_t few =
      std::min(most_bidders.value_or(market_of(plan)->about().bidders.most), tamest_bidders);
  Narrowings scarce;
  Narrowings ample;
  for (const Narrowings& group : open_groups(plan, given, few)) {
    const std::string& option = group.front().option;
    const auto is_named = [&](const auto& range) { return range.name == option; };
    const bool is_size = std::ranges::any_of(count_options(), is_named);
    scarce.push_back(is_size || std::ranges::any_of(amount_options(), is_named) ? group.front()
                                                                                : group.back());
    if (option != "contested" && !is_size) {
      ample.push_back(group.back());
    }
  }
  return {scarce, ample};
}

Narrowing whole_prices() {
  return {"prices", "whole", [](Plan& plan) { plan.prices = Prices::whole; },
          "It takes prices to be whole."};
}

Narrowing ordinary_scales() {
  return {"scales", "ordinary", [](Plan& plan) { plan.scales = Scales::ordinary; },
          "It goes wrong at very large or very small scales."};
}

Narrowing skipping_errors() {
  return {"skip-errors", "", [](Plan& plan) { plan.skip_errors = true; },
          "No option avoids all the requests on which it fails."};
}

Narrowing papers_radius() {
  const Rational factor = reference::JobSettings().radius_factor;
  return {"radius-factor", to_readable(factor),
          [factor](Plan& plan) { plan.terms["radius_factor"] = factor; },
          "It agrees at the paper's radius, and does not follow the term radius_factor."};
}

Narrowing relative_tolerance(const Rational& part) {
  return {"tolerance", to_readable(part), [part](Plan& plan) { plan.tolerance = part; },
          "Its errors are of the size of rounding, in proportion to the stake."};
}

Narrowing payment_tolerance(const Rational& amount) {
  return {"payment-tolerance", to_readable(amount),
          [amount](Plan& plan) { plan.payment_tolerance = amount; },
          "Its errors are of the size of rounding, and absolute."};
}

}  // namespace tducb::checker
