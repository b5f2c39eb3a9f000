#include "formats/scenario.hpp"

#include "formats/request.hpp"
#include "markets/table.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {

Question checked_history(const properties::Scenario& scenario) {
  reference::validate(
      reference::Auction{scenario.terms.demand, scenario.terms.floor, scenario.terms.ceiling});
  std::vector<Script> workers;
  for (const properties::ScriptedWorker& worker : scenario.workers) {
    if (worker.costs.empty()) {
      throw reference::InvalidInput("worker " + std::to_string(workers.size() + 1) +
                                    " needs at least one cost");
    }
    workers.push_back(
        {worker.mjct,
         worker.mttf,
         1,
         {std::make_shared<Tasks>(Tasks{worker.completion_times, worker.failure_times, {true}})},
         worker.costs});
  }
  if (const std::optional<properties::Deviation>& lie = scenario.deviation) {
    if (lie->worker >= workers.size()) {
      throw reference::InvalidInput("the deviation's worker does not exist");
    }
    workers[lie->worker].false_bid = lie->bid;
    workers[lie->worker].lying = {lie->first_job, lie->last_job};
  }
  Question history =
      history_of(scenario.terms, scenario.learner, scenario.jobs, std::move(workers));
  if (const std::string fault = td_ucb_histories().fault(history); !fault.empty()) {
    throw reference::InvalidInput(fault);
  }
  return history;
}

properties::Scenario as_scenario(const Question& history) {
  const Run& run = *history.run;
  properties::Scenario scenario{.learner = run.learner, .jobs = run.jobs};
  scenario.terms = {
      {}, *history.demand, history.floor, history.ceiling, settings_of(run.terms), run.tasks};
  for (std::size_t worker = 0; worker < history.scripts.size(); ++worker) {
    const Script& script = history.scripts[worker];
    scenario.workers.push_back({costs_of(history, worker), script.tasks->completion_times,
                                script.tasks->failure_times, script.mjct, script.mttf});
    if (script.false_bid) {
      scenario.deviation = {worker, *script.false_bid, script.lying.first, script.lying.last};
    }
  }
  return scenario;
}

Json scenario_json(const Question& history) {
  using json::add;
  const properties::Scenario scenario = as_scenario(history);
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

Question read_scenario(const Node& object) {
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
    return checked_history(scenario);
  } catch (const reference::InvalidInput& error) {
    object.refuse(error.what());
  }
}

}  // namespace tducb::checker
