// Worlds for a run of jobs: terms and workers such that learning matters within the horizon.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker {

enum class Workers {
  random,  ///< Their times and failures are drawn under the paper's model.
  steady,  ///< Each always takes the same time, and never fails.
};

rc::Gen<Question> worlds(const Market& market, const Plan& plan, const Shape& shape, Workers kind);

/// The same workers as a platform meets them: they join late, sit out and return, and change their
/// bids. The demand is not 1, unless the plan gives one. Every job still has a bidder.
Question with_changing_crew(Question world, const Plan& plan, Draw draw);

/// How a worker's tasks turn out under the paper's model: log-normal times with its mean and the
/// run's sigma, exponential failures, and rewards of 0 or 1.
SharedTasks draw_tasks(const Script& script, const Run& run, Draw& draw);

/// Always its mean time, with no failure.
SharedTasks steady_tasks(const Script& script, std::vector<bool> rewards);

}  // namespace tducb::checker
