// Reading a scenario job by job, and making it simpler.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "basics/numbers.hpp"
#include "tducb/properties/scenario.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::properties {

using checker::fitted;
using checker::in_job;
using checker::next_double;
using checker::power;
using checker::rounded;

/// "worker 2" for the worker at place 1.
inline std::string worker_name(std::size_t worker) {
  return "worker " + std::to_string(worker + 1);
}

/// The bids of those who take part in the job.
std::vector<reference::Bid> bids_in(const Scenario& scenario, std::uint64_t job);

/// What each winner's task comes to, with durations of the given kind of number.
std::vector<reference::Observation> observations_in(const Scenario& scenario,
                                                    std::span<const reference::Bid> bids,
                                                    const reference::ClearedJob& job,
                                                    Numbers numbers);

/// Every number fitted.
Scenario fitted(Scenario scenario, Numbers numbers);

/// A scenario that still `fails`, with as few workers, list entries and digits as a bounded search
/// finds. The number of jobs stays.
Scenario shrink(const Scenario& scenario, const std::function<bool(const Scenario&)>& fails);

}  // namespace tducb::properties
