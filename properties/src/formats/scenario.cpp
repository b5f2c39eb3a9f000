#include "formats/documents.hpp"
#include "formats/request.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {

Json scenario_json(const properties::Scenario& scenario) {
  using json::add;
  Json object = json::object();
  add(object, "jobs", json::whole(scenario.jobs));
  add(object, "learner", json::string(name(scenario.learner)));
  add(object, "demand", json::exact(scenario.terms.demand));
  add(object, "floor", json::exact(scenario.terms.floor));
  add(object, "ceiling", json::exact(scenario.terms.ceiling));
  const NamedTerms terms = terms_of(scenario.terms.settings);
  for (const std::string& name : term_names()) {
    if (terms.contains(name)) {
      add(object, name, json::exact(terms.at(name)));
    }
  }
  if (scenario.terms.tasks) {
    add(object, "tasks", json::whole(*scenario.terms.tasks));
  }
  add(object, "workers", json::list(scenario.workers, [](const properties::ScriptedWorker& worker) {
        Json entry = json::object();
        add(entry, "costs", json::list(worker.costs, json::exact_or_null));
        add(entry, "completion_times", json::list(worker.completion_times, json::exact));
        add(entry, "failure_times", json::list(worker.failure_times, json::exact_or_null));
        add(entry, "mjct", json::exact(worker.mjct));
        add(entry, "mttf", json::exact(worker.mttf));
        return entry;
      }));
  if (const std::optional<properties::Deviation>& lie = scenario.deviation) {
    Json& entry = add(object, "deviation", json::object());
    add(entry, "worker", json::whole(lie->worker));
    add(entry, "bid", json::exact(lie->bid));
    add(entry, "first_job", json::whole(lie->first_job));
    add(entry, "last_job", json::whole(lie->last_job));
  }
  return object;
}

properties::Scenario read_scenario(const Node& object) {
  properties::Scenario scenario;  // Field by field: see the traps in docs/contributing.md.
  scenario.learner = read_learner(object["learner"]);
  scenario.jobs = object["jobs"].whole(1, properties::max_horizon);
  scenario.terms.demand = object["demand"].number();
  scenario.terms.floor = object["floor"].number();
  scenario.terms.ceiling = object["ceiling"].number();
  scenario.terms.settings = settings_of(read_terms(object));
  if (const std::optional<Node> tasks = object.find("tasks")) {
    scenario.terms.tasks = tasks->whole(1);
  }
  for (const Node& entry : object["workers"].items()) {
    properties::ScriptedWorker& worker = scenario.workers.emplace_back();
    worker.costs = entry["costs"].numbers_or_nulls();
    worker.completion_times = entry["completion_times"].numbers();
    worker.failure_times = entry["failure_times"].numbers_or_nulls();
    worker.mjct = entry["mjct"].number();
    worker.mttf = entry["mttf"].number();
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

}  // namespace tducb::checker
