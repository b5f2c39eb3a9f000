// Learning each worker's mean job completion time (MJCT) and mean time to failure (MTTF).
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "tducb/fast/capacity.hpp"

namespace tducb::fast {

/// The platform numbers its workers 0, 1, 2, ... as they enrol, without regard to their bids.
/// Use no hash: the sequential learner needs several times the tasks to trust so large an id.
/// Memory is spent only on workers that have been observed.
using WorkerId = std::size_t;

/// Jobs count from 1 and stay below this.
inline constexpr std::uint64_t job_limit = std::uint64_t{1} << 62U;

/// An index is never on the inner side of its true value, and is within index_error times its
/// range's maximum of it. docs/fast-engine.md names the inputs, all contrived, on which 106 bits
/// cannot keep it that close; it is on the outer side there too.
inline constexpr double index_error = 0x1p-40;

/// A share can be far smaller than any input, so a task's numbers may be as small as this.
inline constexpr double min_task_magnitude = 0x1p-500;

/// What is known before any job. The ranges default to the paper's experiment.
struct JobSettings {
  Constraints constraints;
  double mjct_min = 50;
  double mjct_max = 100;
  double mttf_min = 25;
  double mttf_max = 35;
  double sigma = 0.25;              ///< The largest log-normal shape of any completion time.
  double delta = 0.1;               ///< Robust UCB: the length of a failure trial.
  double radius_factor = 4;         ///< Robust UCB: below 4 its confidence is forfeit.
  double error_probability = 0.01;  ///< Sequential: over all workers and jobs.
  /// If set, bounds each task's chance of missing the deadline. From 2^-40 to below 1.
  std::optional<double> late_probability;
};

/// Throws InvalidInput, naming the setting that is out of range.
void validate(const JobSettings& settings);

/// The constraints to pass to capacity(). A late probability shortens the deadline, so that it is
/// safe as the mean of any log-normal duration with a shape up to sigma. It is never above the
/// longest such mean, and within 2^-46 of it.
/// Throws InvalidInput if sigma or the late probability is out of range.
Constraints constraints_on_means(const JobSettings& settings);

/// One finished task.
struct Task {
  double fraction = 0;  ///< Of the job: share divided by demand.
  double duration = 0;
  std::optional<double> failed_at;  ///< The time of the first error, if there was one.
};

/// Throws InvalidInput unless the fraction is positive, 0 <= failed_at <= duration, and each number
/// is zero or between min_task_magnitude and max_magnitude.
void validate(const Task& task);

/// Confidence bounds on a worker's means, inside the known ranges.
struct Indices {
  double mjct_lower = 0;
  double mjct_upper = 0;
  double mttf_lower = 0;
  double mttf_upper = 0;

  bool operator==(const Indices&) const = default;
};

class Learner {
 public:
  virtual ~Learner() = default;

  /// Learns from a task. Throws InvalidInput, and learns nothing, if the task is not valid.
  virtual void observe(WorkerId worker, const Task& task) = 0;

  /// The indices for clearing job number `job`. A worker never seen has the ends of the ranges.
  [[nodiscard]] virtual Indices indices(WorkerId worker, std::uint64_t job) const = 0;
};

enum class LearnerKind { robust_ucb, sequential };

/// Throws InvalidInput if the settings are not valid.
std::unique_ptr<Learner> make_learner(LearnerKind kind, const JobSettings& settings);

/// The capacity under the upper index of MJCT and the lower index of MTTF.
double pessimistic_capacity(const JobSettings& settings, const Indices& indices, double demand = 1);

}  // namespace tducb::fast
