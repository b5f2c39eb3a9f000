// One run of an experiment, on either engine.
#pragma once

#include <functional>

#include "tducb/properties/simulation.hpp"

namespace tducb::properties {

/// Each call runs the next job.
using Runner = std::function<fast::JobSummary()>;

/// Both keep references to their arguments. Only run 0 calls the hooks.
Runner fast_runner(const Experiment& experiment, std::uint64_t run, const ExperimentHooks& hooks);
Runner exact_runner(const Experiment& experiment, std::uint64_t run, const ExperimentHooks& hooks);

/// One job, cleared on the true means.
fast::Totals fast_optimum(const Experiment& experiment);
fast::Totals exact_optimum(const Experiment& experiment);

/// The nearest doubles.
std::vector<fast::SimulatedWorker> in_doubles(std::span<const SimulatedWorker> workers);

}  // namespace tducb::properties
