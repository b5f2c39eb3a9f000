// How the tasks of a ledger turned out, against what was promised. Not a public interface.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "tducb/fast/promises.hpp"
#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::properties::detail {

/// Of a crew, of one worker, or of a stretch of jobs. A task is a row with a positive share.
struct TaskCounts {
  std::uint64_t tasks = 0;
  std::uint64_t finished = 0;  ///< With any outcome.
  std::uint64_t timed = 0;     ///< With a duration.
  std::uint64_t failed = 0;
  std::uint64_t passed = 0;  ///< With a duration, and said outright not to have failed.
  std::uint64_t late = 0;
  double time = 0;

  TaskCounts& operator+=(const TaskCounts& more);
};

/// Tasks with no outcome, which are too old to be still running, and too many to overlook.
struct Backlog {
  std::optional<reference::WorkerId> worker;  ///< None for the crew.
  std::uint64_t tasks = 0;
  std::uint64_t first_job = 0;
};

/// Jobs are counted from 1, by their position.
struct PromiseReport {
  enum class Standing : std::uint8_t {
    not_checked,
    kept,
    undecided,  ///< No alarm, but the tasks are beyond the bound or too many have no outcome.
    broken,
  };

  struct Period {
    std::uint64_t last_job = 0;
    TaskCounts counts;
  };

  fast::Promised promised;
  bool tells_failures = false;  ///< Whether the records can say that a task failed.
  TaskCounts crew;
  std::vector<TaskCounts> workers;  ///< By id.
  std::uint64_t timed_jobs = 0;
  std::uint64_t late_jobs = 0;  ///< With a late task.
  std::vector<Period> periods;  ///< Of equal length but for the last, and few enough to draw.
  std::vector<fast::Alarm> alarms;
  std::uint64_t recent_jobs = 0;  ///< The last so many may still be running.
  std::vector<Backlog> backlogs;
  /// Timed tasks that say neither yes nor no to a failure, in records where others say no.
  std::optional<Backlog> unjudged;

  // Each is nothing where the records or the terms do not say.
  [[nodiscard]] std::optional<double> failed_rate(const TaskCounts& counts) const;
  [[nodiscard]] std::optional<double> late_rate(const TaskCounts& counts) const;
  [[nodiscard]] std::optional<double> late_job_rate() const;
  [[nodiscard]] static std::optional<double> unfinished_rate(const TaskCounts& counts);
  [[nodiscard]] static std::optional<double> mean_duration(const TaskCounts& counts);

  [[nodiscard]] Standing on_failures() const;
  [[nodiscard]] Standing on_deadline() const;
};

/// The settings' promises, in doubles.
fast::Promised promises_of(const reference::JobSettings& settings);

/// Memory follows the number of workers, and not that of jobs.
class PromiseTally {
 public:
  PromiseTally(const fast::Promised& promised, bool tells_failures);

  /// Takes valid jobs with their workers and tasks, in the order in which they ran.
  void add(const CompactJob& job);

  [[nodiscard]] PromiseReport report() const;

 private:
  struct Unfinished {
    std::uint64_t job;
    reference::WorkerId worker;
  };

  void add_to_period(const TaskCounts& job);
  [[nodiscard]] std::vector<Backlog> backlogs(std::uint64_t recent_jobs) const;
  [[nodiscard]] std::optional<Backlog> unjudged(std::uint64_t recent_jobs) const;

  PromiseReport counts_;  // The parts that grow job by job.
  fast::PromiseMonitor monitor_;
  std::vector<fast::TaskOutcome> outcomes_;
  std::uint64_t jobs_ = 0;
  std::uint64_t period_length_ = 1;
  std::deque<Unfinished> lately_unfinished_;
  std::vector<std::uint64_t> first_unfinished_;  // By worker; 0 for none.
  Backlog unjudged_;
  std::deque<std::uint64_t> lately_unjudged_;  // The job of each.
};

}  // namespace tducb::properties::detail
