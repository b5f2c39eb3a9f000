// The online mechanism: bids in, shares and payments out, then what was observed.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tducb/fast/learner.hpp"
#include "tducb/fast/promises.hpp"

namespace tducb::fast {

/// Which jobs explore, and which are learnt from. Only under td-ucb-separated does any explore.
/// Exploration number e fills the workers in the order of their ids, from place (e - 1) mod n, and
/// pays the ceiling for every unit.
struct Schedule {
  Rule rule = Rule::td_ucb;
  std::uint64_t explore_first = 0;  ///< As in Terms.

  /// How many of the first `jobs` jobs explore:
  /// min(jobs, max(explore_first, ceil(2 * jobs^(2/3)))). `jobs` must be below job_limit.
  [[nodiscard]] std::uint64_t explorations_among(std::uint64_t jobs) const;

  /// Whether job number `job`, counted from 1, explores.
  [[nodiscard]] bool explores(std::uint64_t job) const;

  /// Whether the learner is shown the tasks of job number `job`.
  [[nodiscard]] bool learns_from(std::uint64_t job) const;
};

/// What stays the same from job to job.
struct Terms {
  Rule rule = Rule::td_ucb;
  double demand = 1;
  double floor = 0;
  double ceiling = 0;
  JobSettings settings;
  /// If set, from 1 to 2^53: the job is cleared in that many whole tasks, and each capacity and
  /// share is then a multiple of demand/tasks, rounded down to a double.
  std::optional<std::uint64_t> tasks;
  /// For td-ucb-separated: this many jobs explore at the start. Later ones explore once the usual
  /// schedule has caught up with that number.
  std::uint64_t explore_first = 0;
  /// If set, jobs may overlap: a task stays open while this many later jobs are cleared, and is
  /// given up at the next. If not, a task that is open at the next job teaches nothing, which
  /// leaves the learner with only the quick ones.
  std::optional<std::uint64_t> open_for;

  [[nodiscard]] Schedule schedule() const { return {rule, explore_first}; }
};

/// Throws InvalidInput, naming the term that is out of range.
void validate(const Terms& terms);

struct Bid {
  WorkerId worker = 0;
  double price = 0;
};

struct Observation {
  WorkerId worker = 0;
  double duration = 0;
  std::optional<double> failed_at;
};

/// Every vector follows the order of the bids.
struct ClearedJob {
  std::uint64_t number = 0;
  bool exploration = false;
  std::vector<Indices> indices;
  std::vector<double> capacities;
  std::vector<double> allocation;
  std::vector<double> payments;
  Totals totals;
};

// Schedule's members, with `explore_first` left at 0. The first two are for td-ucb-separated, and
// throw InvalidInput unless the job's number is below job_limit.
std::uint64_t explorations_among(std::uint64_t jobs);
bool is_exploration(std::uint64_t job);
bool learns_from(Rule rule, std::uint64_t job);

/// Clears job number `job` on what `learner` knows. Throws InvalidInput on a bid outside the range
/// or a worker that bids twice.
ClearedJob clear_job(const Terms& terms, const Learner& learner, std::uint64_t job,
                     std::span<const Bid> bids);

/// Counts the jobs and passes their tasks to a learner. A call that is refused changes nothing.
class Mechanism {
 public:
  explicit Mechanism(const Terms& terms, LearnerKind learner = LearnerKind::robust_ucb);
  Mechanism(const Terms& terms, std::unique_ptr<Learner> learner);
  Mechanism(Mechanism&& other) noexcept;
  Mechanism& operator=(Mechanism&& other) noexcept;
  ~Mechanism();

  /// Clears the next job among whoever bids, and then closes the tasks whose time is up. The
  /// result is overwritten by the next call.
  const ClearedJob& clear(std::span<const Bid> bids);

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

  [[nodiscard]] std::uint64_t jobs_cleared() const;

  /// The promises that the outcomes have broken. A job counts once it, and all before it, have no
  /// open task. An alarm changes no capacity.
  [[nodiscard]] std::vector<Alarm> alarms() const;

  /// All that it remembers, as bytes that later releases can restore too. Throws InvalidInput if it
  /// was given a Learner, which it cannot look into.
  [[nodiscard]] std::string save() const;

  /// A mechanism that goes on exactly as the saved one would have. Throws InvalidInput if `saved`
  /// is damaged or cut short, or was saved under other terms or with another learner.
  static Mechanism restore(const Terms& terms, LearnerKind learner, std::string_view saved);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tducb::fast
