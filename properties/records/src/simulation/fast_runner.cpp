#include <cmath>
#include <memory>

#include "simulation/runner.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::properties {

using detail::to_fast;
using reference::to_double;

std::vector<fast::SimulatedWorker> in_doubles(std::span<const SimulatedWorker> workers) {
  std::vector<fast::SimulatedWorker> rounded;
  rounded.reserve(workers.size());
  for (const auto& [cost, mjct, mttf] : workers) {
    rounded.push_back({to_double(cost), to_double(mjct), to_double(mttf)});
  }
  return rounded;
}

Runner fast_runner(const Experiment& experiment, std::uint64_t run, const ExperimentHooks& hooks) {
  const auto simulation = std::make_shared<fast::Simulation>(
      to_fast(experiment.terms), to_fast(experiment.learner), in_doubles(experiment.workers),
      fast::Seed{experiment.seed, run});
  if (run != 0 || !hooks.fast_job) {
    return [simulation] { return simulation->run_job(); };
  }
  return
      [simulation, &hooks, job = std::uint64_t{0}, rows = std::vector<fast::JobRow>()]() mutable {
        const fast::JobSummary summary = simulation->run_job(&rows);
        hooks.fast_job(++job, rows);
        return summary;
      };
}

// In the simulator's whole tasks, so that a worker whose means are known has the same capacity
// here.
fast::Totals fast_optimum(const Experiment& experiment) {
  const fast::Terms terms = to_fast(experiment.terms);
  validate(terms);
  const auto tasks = static_cast<double>(terms.tasks.value_or(fast::simulated_tasks));
  const fast::Constraints constraints = constraints_on_means(terms.settings);
  std::vector<double> bids;
  std::vector<double> capacities;
  for (const auto& [cost, mjct, mttf] : in_doubles(experiment.workers)) {
    bids.push_back(cost);
    capacities.push_back(std::floor(fast::capacity(constraints, mjct, mttf, tasks)));
  }
  std::vector<double> shares(bids.size());
  std::vector<double> payments(bids.size());
  fast::Workspace workspace;
  fast::Totals totals = fast::clear({tasks, terms.floor, terms.ceiling, bids, capacities}, shares,
                                    payments, workspace, terms.rule);
  for (double* amount : {&totals.shortfall, &totals.total_cost, &totals.total_payment}) {
    *amount = *amount * terms.demand / tasks;
  }
  return totals;
}

}  // namespace tducb::properties
