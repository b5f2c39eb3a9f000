// Learning each worker's mean job completion time (MJCT) and mean time to failure (MTTF).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "tducb/reference/capacity.hpp"

namespace tducb::reference {

/// The platform numbers its workers 0, 1, 2, ... as they enrol, without regard to their bids.
/// Use no hash: the sequential learner needs several times the tasks to trust so large an id.
using WorkerId = std::size_t;

/// Jobs count from 1 and stay below this.
inline constexpr std::uint64_t job_limit = std::uint64_t{1} << 62U;

/// What is known before any job. The ranges default to the paper's experiment.
struct JobSettings {
  Constraints constraints;
  Rational mjct_min = 50;
  Rational mjct_max = 100;
  Rational mttf_min = 25;
  Rational mttf_max = 35;
  Rational sigma = fraction(1, 4);   ///< The largest log-normal shape of any completion time.
  Rational delta = fraction(1, 10);  ///< Robust UCB: the length of a failure trial.
  Rational radius_factor = 4;        ///< Robust UCB: below 4 its confidence is forfeit.
  Rational error_probability = fraction(1, 100);  ///< Sequential: over all workers and jobs.
  /// If set, bounds each task's chance of missing the deadline. From 2^-40 to below 1.
  std::optional<Rational> late_probability;
};

/// Throws InvalidInput, naming the setting that is out of range.
void validate(const JobSettings& settings);

/// The constraints to pass to capacity(). A late probability shortens the deadline, to a double
/// that is safe as the mean of any log-normal duration with a shape up to sigma.
/// Throws InvalidInput if sigma or the late probability is out of range.
Constraints constraints_on_means(const JobSettings& settings);

/// One finished task.
struct Task {
  Rational fraction;  ///< Of the job: share divided by demand.
  Rational duration;
  std::optional<Rational> failed_at;  ///< The time of the first error, if there was one.
};

/// Throws InvalidInput unless the fraction is positive and 0 <= failed_at <= duration.
void validate(const Task& task);

/// Confidence bounds on a worker's means, inside the known ranges. A bound that is not an end of
/// its range is rounded outwards to a double.
struct Indices {
  Rational mjct_lower;
  Rational mjct_upper;
  Rational mttf_lower;
  Rational mttf_upper;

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

inline constexpr std::array all_learners{LearnerKind::robust_ucb, LearnerKind::sequential};

/// As on the command line: "robust-ucb", "sequential".
std::string_view name(LearnerKind kind);
std::optional<LearnerKind> learner_named(std::string_view text);

/// Throws InvalidInput if the settings are not valid.
std::unique_ptr<Learner> make_learner(LearnerKind kind, const JobSettings& settings);

/// The capacity under the upper index of MJCT and the lower index of MTTF.
Rational pessimistic_capacity(const JobSettings& settings, const Indices& indices,
                              const Rational& demand = 1);

}  // namespace tducb::reference
