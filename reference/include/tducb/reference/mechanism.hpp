// The online mechanism: bids in, shares and payments out, then what was observed.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "tducb/reference/exploration.hpp"
#include "tducb/reference/learner.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::reference {

/// What stays the same from job to job.
struct Terms {
  Rule rule = Rule::td_ucb;
  Rational demand = 1;
  Rational floor = 0;
  Rational ceiling = 0;
  JobSettings settings;
  std::optional<std::uint64_t> tasks;  ///< If set, shares are multiples of demand/tasks.
  /// For td-ucb-separated: this many jobs explore at the start. Later ones explore once the usual
  /// schedule has caught up with that number.
  std::uint64_t explore_first = 0;
  /// If set, jobs may overlap: a task stays open while this many later jobs are cleared, and is
  /// given up at the next. If not, a task that is open at the next job teaches nothing, which
  /// leaves the learner with only the quick ones.
  std::optional<std::uint64_t> open_for;

  [[nodiscard]] Schedule schedule() const { return {rule, explore_first}; }
};

struct Bid {
  WorkerId worker = 0;
  Rational price;
};

struct Observation {
  WorkerId worker = 0;
  Rational duration;
  std::optional<Rational> failed_at;
};

/// Every vector follows the order of the bids.
struct ClearedJob {
  std::uint64_t number = 0;
  bool exploration = false;
  std::vector<Indices> indices;
  Auction auction;  ///< With the pessimistic capacities.
  Outcome outcome;
};

/// Schedule::learns_from(), with `explore_first` left at 0.
bool learns_from(Rule rule, std::uint64_t job);

/// Clears job number `job` on what `learner` knows. Throws InvalidInput on a bid outside the range
/// or a worker that bids twice.
ClearedJob clear_job(const Terms& terms, const Learner& learner, std::uint64_t job,
                     std::span<const Bid> bids);

/// Counts the jobs and passes their tasks to a learner. A call that throws changes nothing.
class Mechanism {
 public:
  explicit Mechanism(const Terms& terms, LearnerKind learner = LearnerKind::robust_ucb);
  Mechanism(Terms terms, std::unique_ptr<Learner> learner);
  Mechanism(Mechanism&& other) noexcept;
  Mechanism& operator=(Mechanism&& other) noexcept;
  ~Mechanism();

  /// Clears the next job among whoever bids, and then closes the tasks whose time is up.
  ClearedJob clear(std::span<const Bid> bids);

  /// Takes finished tasks of the last job, in one call or several. Throws InvalidInput if one is
  /// not valid, or its worker had no task, or it was observed already.
  void observe(std::span<const Observation> observations);

  /// The same for any job whose tasks are still open, in any order. A worker's tasks are learnt
  /// from in the order in which they were given, so one that is open holds back the later ones.
  void observe_job(std::uint64_t job, std::span<const Observation> observations);

  /// Closes a task that will have no outcome. That never raises a capacity; docs/learning.md says
  /// how it lowers one. Throws InvalidInput unless the task is open.
  void give_up(std::uint64_t job, WorkerId worker);

  /// The indices that the next job would use.
  [[nodiscard]] Indices indices(WorkerId worker) const;

  [[nodiscard]] std::uint64_t jobs_cleared() const { return jobs_cleared_; }

 private:
  class Lessons;

  void require_cleared(std::uint64_t job) const;
  [[nodiscard]] const Rational& open_fraction(std::uint64_t job, WorkerId worker) const;

  Terms terms_;
  std::unique_ptr<Lessons> lessons_;
  std::uint64_t jobs_cleared_ = 0;
  std::map<std::pair<std::uint64_t, WorkerId>, Rational>
      open_tasks_;  // Each one's fraction of its job.
};

}  // namespace tducb::reference
