#include <cmath>

#include "commands/verify/documents.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::Counterexample;
using properties::Law;
using properties::UtilityPoint;

constexpr std::array<std::string_view, 3> engines{"exact", "fast", "both"};

void write_list(JsonWriter& json, std::string_view key, const std::vector<Rational>& values) {
  json.key(key).array();
  for (const Rational& value : values) {
    json.string(reference::to_string(value));
  }
  json.end();
}

std::vector<Rational> read_list(const Node& list, Rational (Node::*read)() const) {
  std::vector<Rational> values;
  for (const Node& item : list.items()) {
    values.push_back((item.*read)());
  }
  return values;
}

void write_outcome(JsonWriter& json, std::string_view key,
                   const std::optional<reference::Outcome>& outcome) {
  if (outcome) {
    json.key(key).object();
    write_list(json, "allocation", outcome->allocation);
    write_list(json, "payments", outcome->payments);
    json.end();
  }
}

std::optional<reference::Outcome> read_outcome(const std::optional<Node>& object) {
  if (!object) {
    return std::nullopt;
  }
  return reference::Outcome{read_list((*object)["allocation"], &Node::result),
                            read_list((*object)["payments"], &Node::result)};
}

void write_curve(JsonWriter& json, std::string_view key, const std::vector<UtilityPoint>& curve) {
  if (curve.empty()) {
    return;
  }
  json.key(key).object();
  for (const auto& [axis, value] : {std::pair{"x", &UtilityPoint::x}, {"y", &UtilityPoint::y}}) {
    json.key(axis).array();
    for (const UtilityPoint& point : curve) {
      if (std::isfinite(point.x) && std::isfinite(point.y)) {
        json.number(point.*value);
      }
    }
    json.end();
  }
  json.end();
}

std::vector<UtilityPoint> read_curve(const std::optional<Node>& object) {
  std::vector<UtilityPoint> curve;
  if (object) {
    const std::vector<Rational> x = read_list((*object)["x"], &Node::number);
    const std::vector<Rational> y = read_list((*object)["y"], &Node::number);
    for (std::size_t place = 0; place < std::min(x.size(), y.size()); ++place) {
      curve.push_back({reference::to_double(x[place]), reference::to_double(y[place])});
    }
  }
  return curve;
}

void write_witness(JsonWriter& json, const properties::Witness& witness) {
  write_exact(json, "demand", witness.auction.demand);
  write_exact(json, "floor", witness.auction.floor);
  write_exact(json, "ceiling", witness.auction.ceiling);
  write_list(json, "bids", witness.auction.bids);
  write_list(json, "capacities", witness.auction.capacities);
  if (witness.worker) {
    json.key("worker").integer(*witness.worker);
  }
  if (witness.misreport) {
    write_exact(json, "misreport", *witness.misreport);
  }
}

properties::Witness read_witness(const Node& object, bool needs_misreport) {
  properties::Witness witness{{object["demand"].number(), object["floor"].number(),
                               object["ceiling"].number(), read_list(object["bids"], &Node::number),
                               read_list(object["capacities"], &Node::number)}};
  const reference::Auction& auction = witness.auction;
  try {
    validate(auction);
  } catch (const reference::InvalidInput& error) {
    object.refuse(error.what());
  }
  if (auction.bids.empty()) {
    object["bids"].refuse("must not be empty");
  }
  if (needs_misreport || object.find("worker")) {
    witness.worker = object["worker"].whole(0, auction.bids.size() - 1);
  }
  if (needs_misreport || (witness.worker && object.find("misreport"))) {
    witness.misreport = object["misreport"].number();
    if (*witness.misreport < auction.floor || *witness.misreport > auction.ceiling) {
      object["misreport"].refuse("is outside the range from the floor to the ceiling");
    }
  }
  return witness;
}

}  // namespace

Law read_law(const Node& name) {
  const std::optional<Law> law = properties::law_named(name.text());
  if (!law) {
    name.refuse(in_quotes(name.text()) + " is not a law");
  }
  return *law;
}

void write_target(JsonWriter& json, const Target& target) {
  json.key(name(target.kind)).string(target.name);
  if (target.kind == Target::Kind::mechanism) {
    json.key("engine").string(target.engine);
  }
  if (target.tolerance) {
    write_exact(json, "tolerance", *target.tolerance);
  }
}

std::optional<Target> read_saved_target(const Node& object) {
  for (const Target::Kind kind : target_kinds) {
    const std::optional<Node> named = object.find(name(kind));
    if (!named) {
      continue;
    }
    Target target{kind, named->text()};
    if (const std::string fault = fault_in(target); !fault.empty()) {
      named->refuse(fault);
    }
    if (const std::optional<Node> engine = object.find("engine")) {
      target.engine = engines.at(engine->choice(engines));
    }
    if (const std::optional<Node> tolerance = object.find("tolerance")) {
      target.tolerance = tolerance->number();
      if (*target.tolerance < 0 || *target.tolerance >= 1) {
        tolerance->refuse("must be at least 0 and below 1");
      }
    }
    return target;
  }
  return std::nullopt;
}

void write_counterexample(JsonWriter& json, const Counterexample& found, Target target) {
  json.key("law").string(name(found.law)).key("explanation").string(found.explanation);
  target.engine = found.subject;
  write_target(json, target);
  json.key("case").integer(found.case_index);
  if (!found.witness.auction.bids.empty()) {  // A scenario that was written by hand has none.
    write_witness(json, found.witness);
  }
  const bool is_gain = found.law == Law::dsic || found.law == Law::horizon_dsic;
  write_exact(json, is_gain ? "gain" : "amount", found.amount);
  write_outcome(json, "outcome", found.outcome);
  write_outcome(json, "misreport_outcome", found.misreport_outcome);
  if (found.scenario) {
    write_scenario(json.key("scenario").object(), *found.scenario);
    json.end();
  }
  write_curve(json, "utility", found.utility);
  write_curve(json, "deviating_utility", found.deviating_utility);
}

Counterexample read_counterexample(const Node& object) {
  Counterexample found;
  // Someone who writes one by hand most often means a profitable lie.
  if (object.find("law") || !object.find("misreport")) {
    found.law = read_law(object["law"]);
  }
  if (object.find("scenario") || std::ranges::count(properties::learning_laws, found.law) > 0) {
    found.scenario = read_scenario(object["scenario"]);
  }
  if (!found.scenario || object.find("bids")) {
    found.witness = read_witness(
        object, !found.scenario && (found.law == Law::dsic || found.law == Law::monotonicity));
  }
  const auto text = [&](std::string_view key) {
    return object.find(key) ? object[key].text() : "";
  };
  found.subject = text("engine");
  found.explanation = text("explanation");
  found.case_index = object.find("case") ? object["case"].whole() : 0;
  for (const char* key : {"gain", "amount"}) {
    found.amount = object.find(key) ? object[key].result() : found.amount;
  }
  found.outcome = read_outcome(object.find("outcome"));
  found.misreport_outcome = read_outcome(object.find("misreport_outcome"));
  found.utility = read_curve(object.find("utility"));
  found.deviating_utility = read_curve(object.find("deviating_utility"));
  return found;
}

}  // namespace tducb::cli
