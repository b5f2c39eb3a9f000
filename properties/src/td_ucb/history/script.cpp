#include "td_ucb/history/script.hpp"

#include <algorithm>

#include "basics/numbers.hpp"
#include "questions/terms.hpp"

namespace tducb::properties {
namespace {

constexpr std::size_t max_scripted_workers = 1000;

void require(bool holds, const std::string& cause) {
  if (!holds) {
    throw reference::InvalidInput(cause);
  }
}

bool is_power_of_two(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  return mpz_popcount(mpq_numref(parts)) == 1 && mpz_popcount(mpq_denref(parts)) == 1;
}

void validate(const ScriptedWorker& worker, const reference::Terms& terms, const std::string& who) {
  require(
      !worker.costs.empty() && !worker.completion_times.empty() && !worker.failure_times.empty(),
      who + " needs at least one cost, one completion time and one failure time");
  for (const std::optional<Rational>& cost : worker.costs) {
    require(!cost || (*cost >= terms.floor && *cost <= terms.ceiling),
            who + " has a cost outside the range from the floor to the ceiling");
  }
  require(
      std::ranges::all_of(worker.completion_times, [](auto& time) { return time >= 0; }) &&
          std::ranges::all_of(worker.failure_times, [](auto& time) { return !time || *time >= 0; }),
      who + " has a negative time");
  require(worker.mjct > 0 && worker.mttf > 0, who + " needs positive means");
}

}  // namespace

void validate(const Scenario& scenario) {
  const reference::Terms& terms = scenario.terms;
  reference::validate(terms.settings);
  reference::validate(Auction{terms.demand, terms.floor, terms.ceiling});
  require(is_power_of_two(terms.demand) && is_power_of_two(terms.tasks.value_or(1)),
          "a scenario's demand and number of tasks must be powers of two, so that both engines "
          "learn from the very same samples");
  require(scenario.jobs >= 1 && scenario.jobs <= max_horizon,
          "a scenario has from 1 to " + std::to_string(max_horizon) + " jobs");
  require(!scenario.workers.empty() && scenario.workers.size() <= max_scripted_workers,
          "a scenario has from 1 to " + std::to_string(max_scripted_workers) + " workers");
  for (std::size_t worker = 0; worker < scenario.workers.size(); ++worker) {
    validate(scenario.workers[worker], terms, worker_name(worker));
  }
  if (const std::optional<Deviation>& lie = scenario.deviation) {
    require(lie->worker < scenario.workers.size(), "the deviation's worker does not exist");
    require(lie->bid >= terms.floor && lie->bid <= terms.ceiling,
            "the deviation's bid is outside the range from the floor to the ceiling");
    require(
        lie->first_job >= 1 && lie->first_job <= lie->last_job && lie->last_job <= scenario.jobs,
        "the deviation's jobs must be among the scenario's");
  }
}

std::vector<reference::Bid> bids_in(const Scenario& scenario, std::uint64_t job) {
  std::vector<reference::Bid> bids;
  for (std::size_t worker = 0; worker < scenario.workers.size(); ++worker) {
    if (const std::optional<Rational>& cost = in_job(scenario.workers[worker].costs, job)) {
      bids.push_back({worker, *cost});
    }
  }
  return bids;
}

std::vector<reference::Observation> observations_in(const Scenario& scenario,
                                                    std::span<const reference::Bid> bids,
                                                    const reference::ClearedJob& job,
                                                    Numbers numbers) {
  std::vector<reference::Observation> observations;
  for (std::size_t place = 0; place < bids.size(); ++place) {
    if (const Rational& share = job.outcome.allocation[place]; share > 0) {
      const ScriptedWorker& worker = scenario.workers[bids[place].worker];
      const Rational duration = fitted(
          share / scenario.terms.demand * in_job(worker.completion_times, job.number), numbers);
      const std::optional<Rational>& failure = in_job(worker.failure_times, job.number);
      observations.push_back(
          {bids[place].worker, duration, failure && *failure <= duration ? failure : std::nullopt});
    }
  }
  return observations;
}

Scenario fitted(Scenario scenario, Numbers numbers) {
  const auto fit = [numbers](Rational& value) { value = fitted(value, numbers); };
  fit(scenario.terms.floor);
  fit(scenario.terms.ceiling);
  checker::NamedTerms terms = checker::terms_of(scenario.terms.settings);
  for (auto& [name, value] : terms) {
    fit(value);
  }
  scenario.terms.settings = checker::settings_of(terms);
  for (ScriptedWorker& worker : scenario.workers) {
    std::ranges::for_each(worker.completion_times, fit);
    for (auto* list : {&worker.costs, &worker.failure_times}) {
      for (std::optional<Rational>& value : *list) {
        value = value ? std::optional(fitted(*value, numbers)) : std::nullopt;
      }
    }
  }
  return scenario;
}

}  // namespace tducb::properties
