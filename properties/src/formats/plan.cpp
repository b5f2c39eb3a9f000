#include <algorithm>
#include <cmath>

#include "formats/documents.hpp"
#include "formats/request.hpp"
#include "markets/table.hpp"
#include "questions/terms.hpp"
#include "questions/text.hpp"

namespace tducb::checker {
namespace {

constexpr std::array<std::pair<std::string_view, std::optional<Rational> Plan::*>, 2> price_bounds{
    {{"floor", &Plan::floor}, {"ceiling", &Plan::ceiling}}};

std::vector<RangeOption<std::size_t>> stored_counts() {
  std::vector<RangeOption<std::size_t>> counts = count_options();
  counts.insert(counts.begin(), {"workers", &Plan::bidders});
  return counts;
}

}  // namespace

Range<Rational> parse_range(std::string_view text) {
  const std::size_t dots = text.find("..");
  const Rational least = reference::parse_number(text.substr(0, dots));
  const Rational most =
      dots == std::string_view::npos ? least : reference::parse_number(text.substr(dots + 2));
  if (least > most) {
    throw reference::InvalidInput(checker::quoted(text) + " is not MIN..MAX with MIN <= MAX");
  }
  return {least, most};
}

Json plan_json(const Plan& plan) {
  using json::add;
  Json object = json::object();
  add(object, "cases", plan.cases ? json::whole(*plan.cases) : Json{});
  add(object, "seconds", plan.seconds ? json::real(*plan.seconds) : Json{});
  add(object, "shard", json::whole(plan.shard.number));
  add(object, "shards", json::whole(plan.shard.count));
  for (const auto& [key, range, help, unit] : stored_counts()) {
    if (plan.*range) {
      add(object, "min_" + std::string(key), json::whole((plan.*range)->least));
      add(object, "max_" + std::string(key), json::whole((plan.*range)->most));
    }
  }
  add(object, "quantities",
      json::string(quantities_names.at(static_cast<std::size_t>(plan.quantities))));
  add(object, "prices", json::string(prices_names.at(static_cast<std::size_t>(plan.prices))));
  for (const auto& [key, member, help, unit] : amount_options()) {
    if (const std::optional<Range<Rational>>& range = plan.*member) {
      add(object, key,
          json::string(
              reference::to_string(range->least) +
              (range->least == range->most ? "" : ".." + reference::to_string(range->most))));
    }
  }
  for (const auto& [key, price] : price_bounds) {
    if (plan.*price) {
      add(object, key, json::exact(*(plan.*price)));
    }
  }
  if (plan.learner) {
    add(object, "learner", json::string(name(*plan.learner)));
  }
  if (plan.horizon) {
    add(object, "horizon", json::whole(*plan.horizon));
  }
  if (!plan.terms.empty()) {
    add(object, "terms", terms_json(plan.terms));
  }
  if (plan.in_expectation) {
    add(object, "in_expectation", json::boolean(true));
  }
  if (plan.scales != Scales::any) {
    add(object, "scales", json::string(scales_names.at(static_cast<std::size_t>(plan.scales))));
  }
  if (plan.fit) {
    add(object, "fit", json::boolean(true));
  }
  if (plan.prove) {
    add(object, "prove", json::whole(*plan.prove));
  }
  if (plan.contested) {
    add(object, "contested", json::boolean(true));
  }
  if (plan.bidders_are_open) {
    add(object, "open_workers", json::boolean(true));
  }
  if (plan.skip_errors) {
    add(object, "skip_errors", json::boolean(true));
  }
  add(object, "fail_fast", json::boolean(plan.fail_fast));
  return object;
}

Plan read_plan(const Node& object) {
  Plan plan;
  const auto optional_whole = [&](std::string_view key, std::uint64_t most) {
    return object.find(key) ? std::optional(object[key].whole(0, most)) : std::nullopt;
  };
  plan.cases = optional_whole("cases", max_cases);
  plan.horizon = optional_whole("horizon", properties::max_horizon);
  if (const std::optional<Node> seconds = object.find("seconds")) {
    plan.seconds = std::abs(seconds->real());
  }
  plan.shard.count = object["shards"].whole(1, max_shards);
  plan.shard.number = object["shard"].whole(1, plan.shard.count);
  for (const auto& [key, range, help, unit] : stored_counts()) {
    if (const std::optional<Node> least = object.find("min_" + std::string(key))) {
      plan.*range = {least->whole(), object["max_" + std::string(key)].whole()};
    }
  }
  plan.quantities = static_cast<Quantities>(object["quantities"].choice(quantities_names));
  plan.prices = static_cast<Prices>(object["prices"].choice(prices_names));
  for (const auto& [key, range, help, unit] : amount_options()) {
    if (const std::optional<Node> value = object.find(key)) {
      try {
        plan.*range = parse_range(value->value().text);
      } catch (const reference::InvalidInput& error) {
        value->refuse(error.what());
      }
    }
  }
  for (const auto& [key, price] : price_bounds) {
    if (const std::optional<Node> value = object.find(key)) {
      plan.*price = value->number();
    }
  }
  if (const std::optional<Node> learner = object.find("learner")) {
    plan.learner = read_learner(*learner);
  }
  for (const Node& term : object.find("terms") ? object["terms"].members() : std::vector<Node>{}) {
    if (std::ranges::count(term_names(), term.key()) == 0) {
      term.refuse("is not a term");
    }
    plan.terms[term.key()] = term.number();
  }
  plan.in_expectation = object.flag("in_expectation");
  if (const std::optional<Node> scales = object.find("scales")) {
    plan.scales = static_cast<Scales>(scales->choice(scales_names));
  }
  plan.fit = object.flag("fit");
  plan.prove = optional_whole("prove", properties::max_generated_workers);
  plan.contested = object.flag("contested");
  plan.bidders_are_open = object.flag("open_workers");
  plan.skip_errors = object.flag("skip_errors");
  plan.fail_fast = object["fail_fast"].boolean();
  return plan;
}

}  // namespace tducb::checker
