// A learner that works on a whole crew at once. Capacities and shares are numbers of whole tasks.
#pragma once

#include <span>

#include "simulation/crew.hpp"

namespace tducb::fast {

/// What turns indices into a capacity.
struct CapacityRule {
  CapacityRule(const JobSettings& settings, double tasks);

  double deadline;  ///< Times the number of tasks, like the hazard.
  double hazard;    ///< ln(1/(1-epsilon))
  double mttf_min;
  double mttf_max;
  double slowest;  ///< 1/mjct_max
  double fastest;  ///< 1/mjct_min
  double least;    ///< The exact capacity of a worker never seen.
  double most;     ///< Two jobs: more changes no outcome.
};

/// A task of the job just performed that ended after an error.
struct Failure {
  std::size_t rank;
  double at;
};

/// What the first `end` ranks did in a job. A duration is zero where there was no task.
struct Performance {
  std::size_t end;
  const double* samples;  ///< Duration over fraction of the job.
  const double* durations;
  const double* exposures;  ///< Time worked before an error.
  std::span<const Failure> failures;
  std::size_t late_tasks;
};

class LaneLearner {
 public:
  virtual ~LaneLearner() = default;

  /// Call for each job in turn, before anything else.
  virtual void start_job(std::uint64_t job) = 0;

  /// Writes the capacities of ranks from `begin` to `end`, both multiples of max_lanes.
  virtual void write_capacities(std::size_t begin, std::size_t end, double* capacities) const = 0;

  virtual void learn(const Performance& performance) = 0;
};

/// Factors that move a constant to the safe side of the few roundings behind and ahead of it.
inline constexpr double inflated = 1 + 0x1p-44;
inline constexpr double deflated = 1 - 0x1p-44;

}  // namespace tducb::fast
