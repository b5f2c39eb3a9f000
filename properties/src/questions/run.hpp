// A run of jobs, in which everything that can happen is fixed beforehand. So a truth and its lie
// meet the same world, and a whole run can be asked like one auction.
#pragma once

#include <map>
#include <memory>

#include "tducb/checker/request.hpp"
#include "tducb/properties/counterexample.hpp"

namespace tducb::checker {

using properties::UtilityPoint;

/// Job t takes entry (t - 1) mod the length of a list, whether or not the worker has a task in it.
template <class List>
decltype(auto) in_job(const List& cycle, std::uint64_t job) {
  return cycle[(job - 1) % cycle.size()];
}

/// How one worker's tasks turn out.
struct Tasks {
  std::vector<Rational> completion_times;  ///< For a whole job; a task takes its fraction.
  std::vector<std::optional<Rational>> failure_times;  ///< Seen if the task lasts that long.
  std::vector<bool> rewards;

  bool operator==(const Tasks&) const = default;
};

/// The lists are long, and every lie shares them with its truth.
struct SharedTasks {
  std::shared_ptr<const Tasks> lists;

  const Tasks* operator->() const { return lists.get(); }
  bool operator==(const SharedTasks& other) const {
    return lists == other.lists || *lists == *other.lists;
  }
};

struct Jobs {
  std::uint64_t first = 1;
  std::uint64_t last = UINT64_MAX;

  [[nodiscard]] bool has(std::uint64_t job) const { return first <= job && job <= last; }
  bool operator==(const Jobs&) const = default;
};

struct Script {
  Rational mjct;  ///< The true means.
  Rational mttf;
  Rational reward;
  SharedTasks tasks;
  /// Read in a cycle; none means that it sits the job out. If empty, its cost is its offer's price.
  std::vector<std::optional<Rational>> costs;
  Jobs present;
  std::optional<Rational> false_bid;  ///< What it bids in the jobs of `lying`, instead of its cost.
  Jobs lying;

  [[nodiscard]] bool bids_in(std::uint64_t job) const {
    return present.has(job) && (costs.empty() || in_job(costs, job));
  }

  bool operator==(const Script&) const = default;
};

struct Run {
  std::uint64_t jobs = 1;
  std::map<std::string, Rational> terms;
  reference::LearnerKind learner = reference::LearnerKind::robust_ucb;
  std::optional<std::uint64_t> tasks;  ///< If set, shares are multiples of demand/tasks.

  /// Whether it is a history: a run for a subject that brings its own learner, and so can show the
  /// bounds that it has learnt in every job.
  bool shows_indices = false;

  bool operator==(const Run&) const = default;
};

/// What a subject says to one job of a run.
struct JobReply : Reply {
  std::vector<reference::Indices> indices;  ///< In a history, one for each bidder.
  bool exploration = false;                 ///< In a history, whether the job ignored the bids.
};

/// What the subject was shown in one job, and what it replied.
struct PlayedJob {
  std::vector<std::size_t> workers;
  std::vector<Rational> bids;
  std::vector<BasicObservation<Rational>> observed;
  JobReply reply;
};

/// What the totals of a run leave out.
struct Trace {
  std::vector<PlayedJob> jobs;  ///< Of a run longer than `max_traced_jobs`, only the first.
  std::vector<Rational> costs;  ///< Of all that each worker did.
  std::vector<std::vector<UtilityPoint>> utilities;  ///< Each worker's running total, for pictures.
  bool shows_capacities = false;
  /// Whether a capacity changed in time to matter; if it shows none, a share.
  bool learnt = false;
};

/// What is learnt only for the last jobs of a run leaves a lie no time to pay.
inline bool is_in_time(std::uint64_t job, std::uint64_t jobs) {
  return job + 3 <= jobs || jobs <= 10;
}

/// A history is traced in full, however long it is.
inline constexpr std::uint64_t max_traced_jobs = 20'000;

}  // namespace tducb::checker
