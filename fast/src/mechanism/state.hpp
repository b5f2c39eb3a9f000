// All that a mechanism remembers.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "mechanism/auctioneer.hpp"
#include "mechanism/syllabus.hpp"

namespace tducb::fast {

struct GivenTask {
  WorkerId worker = 0;
  Task task;  ///< Only its fraction, unless it is finished.
  bool is_open = true;
  bool is_finished = false;
};

struct OpenJob {
  std::uint64_t number = 0;
  bool teaches = false;
  std::vector<GivenTask> tasks;  ///< In the order of the ids.
  std::size_t open_tasks = 0;
};

struct Mechanism::State {
  Terms terms;
  Auctioneer auctioneer;
  Syllabus syllabus;
  PromiseMonitor monitor;
  std::optional<LearnerKind> learner;  ///< Nothing if the caller brought one.
  std::uint64_t jobs_cleared = 0;
  std::deque<OpenJob> jobs;  ///< From the oldest with an open task to the last, with no gap.

  // Kept only for their memory.
  ClearedJob cleared;
  std::vector<GivenTask*> claimed;
  std::vector<TaskOutcome> outcomes;

  /// Throws InvalidInput if there is no such task.
  GivenTask& open_task(std::uint64_t job, WorkerId worker);
  OpenJob& job_numbered(std::uint64_t job) { return jobs[job - jobs.front().number]; }
  void require_cleared(std::uint64_t job) const;
  void observe(std::uint64_t job, std::span<const Observation> observations);
  void give_up(OpenJob& job, GivenTask& given);

  /// Hands the jobs that have ended, or whose time is up, to the monitor: oldest first.
  void retire_jobs();

  void keep(Archive& archive);
};

}  // namespace tducb::fast
