// A run of jobs in which everything that happens is fixed in advance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "tducb/properties/laws.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::properties {

/// Each list is read in a cycle: job t takes entry (t - 1) mod its length, whether or not the
/// worker has a task in it.
struct ScriptedWorker {
  std::vector<std::optional<Rational>> costs;  ///< Also its honest bid. None: it sits the job out.
  std::vector<Rational> completion_times;      ///< For a whole job; a task takes its fraction.
  std::vector<std::optional<Rational>> failure_times;  ///< Seen if the task lasts that long.
  Rational mjct;  ///< The means that `pessimism` takes as true.
  Rational mttf;
};

/// One worker bids `bid` in the jobs from `first_job` to `last_job`, and its cost in all others.
struct Deviation {
  std::size_t worker = 0;
  Rational bid;
  std::uint64_t first_job = 1;
  std::uint64_t last_job = 1;
};

inline constexpr std::uint64_t max_horizon = 10'000'000;

struct Scenario {
  reference::Terms terms;  ///< The rule is the subject's, whatever is set here.
  reference::LearnerKind learner = reference::LearnerKind::robust_ucb;
  std::uint64_t jobs = 1;
  std::vector<ScriptedWorker> workers;  ///< A worker's place is its id.
  std::optional<Deviation> deviation;   ///< For `horizon-dsic`.
};

/// Throws reference::InvalidInput, with the cause, if the scenario cannot be run.
void validate(const Scenario& scenario);

}  // namespace tducb::properties
