// Whether tasks keep to the deadline and the failure bound. docs/learning.md derives the test.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tducb/fast/learner.hpp"

namespace tducb::fast {

class Archive;

enum class Promise {
  failure_rate,   ///< A task fails with a chance of at most epsilon.
  mean_duration,  ///< Its mean duration is at most the deadline.
  late_rate,      ///< It misses the deadline with a chance of at most the late probability.
};

/// What was promised of every task. Only what is set is tested.
struct Promised {
  std::optional<double> epsilon;
  std::optional<double> deadline;
  std::optional<double> late_probability;  ///< Needs the deadline.

  /// A task that is past the deadline by a rounding error is not late.
  [[nodiscard]] bool is_late(double duration) const {
    return deadline && duration > *deadline * (1 + 1e-9);
  }
};

/// What is known of one task. What is not known counts in favour of the promises.
struct TaskOutcome {
  WorkerId worker = 0;
  std::optional<double> duration;
  std::optional<bool> failed;
};

/// A broken promise, and the stretch of jobs that shows it.
struct Alarm {
  Promise promise = Promise::failure_rate;
  std::optional<WorkerId> worker;  ///< None for the crew as a whole.
  std::uint64_t first_job = 0;
  std::uint64_t last_job = 0;
  std::uint64_t tasks = 0;  ///< In that stretch, with a known outcome.
  double observed = 0;      ///< Their rate, or their mean duration.
  double promised = 0;

  bool operator==(const Alarm&) const = default;
};

/// Tests the crew and each worker, with no model of either. While every task keeps the promises,
/// the chance of any alarm, ever, is below one in a million. An alarm stays once it is raised.
/// Memory follows the number of workers.
class PromiseMonitor {
 public:
  /// Throws InvalidInput unless every bound is positive and in range.
  explicit PromiseMonitor(const Promised& promised);
  PromiseMonitor(PromiseMonitor&& other) noexcept;
  PromiseMonitor& operator=(PromiseMonitor&& other) noexcept;
  ~PromiseMonitor();

  /// Takes all the tasks of one job. Jobs must come in the order in which they were cleared, and
  /// not in that in which they ended. Throws InvalidInput, and changes nothing, unless each
  /// duration is from 0 to max_magnitude.
  void add(std::uint64_t job, std::span<const TaskOutcome> tasks);

  /// The crew's first, and then by worker.
  [[nodiscard]] std::vector<Alarm> alarms() const;

 private:
  friend class Mechanism;
  void keep(Archive& archive);

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tducb::fast
