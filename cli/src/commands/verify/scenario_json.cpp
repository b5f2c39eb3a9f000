#include "commands/verify/documents.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using Cycle = std::vector<std::optional<Rational>>;

/// Calls `visit(key, number)` for each exact number of the terms, so that reading and writing
/// agree.
template <class Terms, class Visit>
void for_each_term(Terms& terms, const Visit& visit) {
  visit("demand", terms.demand);
  visit("floor", terms.floor);
  visit("ceiling", terms.ceiling);
  visit("deadline", terms.settings.constraints.deadline);
  visit("epsilon", terms.settings.constraints.epsilon);
  visit("mjct_min", terms.settings.mjct_min);
  visit("mjct_max", terms.settings.mjct_max);
  visit("mttf_min", terms.settings.mttf_min);
  visit("mttf_max", terms.settings.mttf_max);
  visit("sigma", terms.settings.sigma);
  visit("delta", terms.settings.delta);
  visit("radius_factor", terms.settings.radius_factor);
  visit("error_probability", terms.settings.error_probability);
}

void write_cycle(JsonWriter& json, std::string_view key, const Cycle& cycle) {
  json.key(key).array();
  for (const std::optional<Rational>& value : cycle) {
    value ? json.string(reference::to_string(*value)) : json.null();
  }
  json.end();
}

Cycle read_cycle(const Node& list) {
  Cycle cycle;
  for (const Node& item : list.items()) {
    cycle.push_back(item.is_null() ? std::nullopt : std::optional(item.number()));
  }
  return cycle;
}

}  // namespace

void write_scenario(JsonWriter& json, const properties::Scenario& scenario) {
  json.key("jobs").integer(scenario.jobs).key("learner").string(name(scenario.learner));
  for_each_term(scenario.terms, [&](std::string_view key, const Rational& value) {
    write_exact(json, key, value);
  });
  if (const std::optional<Rational>& chance = scenario.terms.settings.late_probability) {
    write_exact(json, "late_probability", *chance);
  }
  if (scenario.terms.tasks) {
    json.key("tasks").integer(*scenario.terms.tasks);
  }
  json.key("workers").array();
  for (const properties::ScriptedWorker& worker : scenario.workers) {
    json.object();
    write_cycle(json, "costs", worker.costs);
    write_cycle(json, "completion_times",
                {worker.completion_times.begin(), worker.completion_times.end()});
    write_cycle(json, "failure_times", worker.failure_times);
    write_exact(json, "mjct", worker.mjct);
    write_exact(json, "mttf", worker.mttf);
    json.end();
  }
  json.end();
  if (const std::optional<properties::Deviation>& lie = scenario.deviation) {
    json.key("deviation").object().key("worker").integer(lie->worker);
    write_exact(json, "bid", lie->bid);
    json.key("first_job").integer(lie->first_job).key("last_job").integer(lie->last_job).end();
  }
}

reference::LearnerKind read_learner(const Node& name) {
  const std::optional<reference::LearnerKind> learner = reference::learner_named(name.text());
  if (!learner) {
    name.refuse(in_quotes(name.text()) + " is not a learner");
  }
  return *learner;
}

properties::Scenario read_scenario(const Node& object) {
  properties::Scenario scenario;  // Field by field: see the traps in docs/contributing.md.
  scenario.learner = read_learner(object["learner"]);
  scenario.jobs = object["jobs"].whole(1, properties::max_horizon);
  for_each_term(scenario.terms,
                [&](std::string_view key, Rational& value) { value = object[key].number(); });
  if (const std::optional<Node> chance = object.find("late_probability")) {
    scenario.terms.settings.late_probability = chance->number();
  }
  if (const std::optional<Node> tasks = object.find("tasks")) {
    scenario.terms.tasks = tasks->whole(1);
  }
  for (const Node& entry : object["workers"].items()) {
    properties::ScriptedWorker worker{.costs = read_cycle(entry["costs"]),
                                      .failure_times = read_cycle(entry["failure_times"]),
                                      .mjct = entry["mjct"].number(),
                                      .mttf = entry["mttf"].number()};
    for (const Node& time : entry["completion_times"].items()) {
      worker.completion_times.push_back(time.number());
    }
    scenario.workers.push_back(std::move(worker));
  }
  if (const std::optional<Node> lie = object.find("deviation")) {
    scenario.deviation = {(*lie)["worker"].whole(), (*lie)["bid"].number(),
                          (*lie)["first_job"].whole(), (*lie)["last_job"].whole()};
  }
  try {
    validate(scenario);
  } catch (const reference::InvalidInput& error) {
    object.refuse(error.what());
  }
  return scenario;
}

}  // namespace tducb::cli
