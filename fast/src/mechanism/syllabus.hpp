// What a mechanism learns from tasks that end late, or never. docs/learning.md has the reasons.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>

#include "numeric/ball.hpp"
#include "saving/archive.hpp"
#include "tducb/fast/learner.hpp"

namespace tducb::fast {

void keep_task(Archive& archive, Task& task);

/// Decides what a learner is shown, and when. It is told only of jobs that are learnt from.
class Syllabus final : public Learner {
 public:
  Syllabus(const JobSettings& settings, std::unique_ptr<Learner> learner);

  /// Until this task is closed, the worker's later ones wait. Needless if no other can be open.
  void reserve(WorkerId worker, std::uint64_t job);

  void finish(WorkerId worker, std::uint64_t job, const Task& task);

  /// The tasks that waited for this one go on waiting, until the worker finishes another. So no
  /// capacity rises now.
  void give_up(WorkerId worker, std::uint64_t job);

  void observe(WorkerId worker, const Task& task) override;
  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override;

  /// With its learner, which must be a built-in one.
  void keep(Archive& archive);

 private:
  struct Pupil {
    std::map<std::uint64_t, std::optional<Task>> queue;  // By job. An open task has no value yet.
    std::uint64_t shown = 0;
    std::uint64_t quits = 0;
    Fine exposure;  // Of the tasks that were shown.
  };

  void show(WorkerId worker, Pupil& pupil, const Task& task);

  Indices widest_;
  Rough relative_variance_;
  std::unique_ptr<Learner> learner_;
  std::unordered_map<WorkerId, Pupil> pupils_;
  bool has_quits_ = false;
};

}  // namespace tducb::fast
