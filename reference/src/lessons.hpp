// What a mechanism learns from tasks that end late, or never. docs/learning.md has the reasons.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>

#include "enclosure.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::reference {

/// Stands between a mechanism and its learner. It is told only of jobs that are learnt from.
class Mechanism::Lessons final : public Learner {
 public:
  Lessons(const JobSettings& settings, std::unique_ptr<Learner> learner);

  void expect(std::uint64_t job, WorkerId worker);

  /// The tasks that end first are the quick ones. So the learner gets a worker's tasks in the order
  /// in which they were given, up to the first that is still open.
  void finish(std::uint64_t job, WorkerId worker, const Task& task);

  /// Neither passes on the tasks that this one held back, since that could raise a capacity. They
  /// follow with the worker's next outcome.
  void forget(std::uint64_t job, WorkerId worker);
  void give_up(std::uint64_t job, WorkerId worker);

  void observe(WorkerId worker, const Task& task) override;

  /// The learner's, widened for the tasks that the worker gave up.
  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override;

 private:
  struct Record {
    std::map<std::uint64_t, std::optional<Task>> unlearnt;  // By job; nothing while it is open.
    std::uint64_t learnt = 0;                               // n
    std::uint64_t given_up = 0;                             // g
    Enclosure exposure;  // E: in the learnt tasks, time worked up to a first error.
  };

  JobSettings settings_;
  std::unique_ptr<Learner> learner_;
  std::map<WorkerId, Record> records_;
};

}  // namespace tducb::reference
