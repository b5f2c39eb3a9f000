// The reference's two learners, with their sums kept in pairs of doubles.
#pragma once

#include <cstdint>
#include <memory>

#include "tducb/properties/detail/task_history.hpp"

namespace tducb::properties::detail {

/// It gives the reference's answer or throws Undecided. The reference is the specification, and
/// tests/audit/quick_test.cpp holds this class to it.
class QuickLearner {
 public:
  QuickLearner(reference::LearnerKind kind, const reference::JobSettings& settings);
  QuickLearner(const QuickLearner&) = delete;
  QuickLearner& operator=(const QuickLearner&) = delete;
  ~QuickLearner();

  /// A task of job number `job`.
  void observe(reference::WorkerId worker, std::uint64_t job, const CompactNumber& share,
               const CompactNumber& demand, const CompactJob::Task& task);

  reference::Indices indices(reference::WorkerId worker, std::uint64_t job);

  /// Holds the pessimistic capacity for a demand of 1.
  Interval capacity(reference::WorkerId worker, std::uint64_t job);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tducb::properties::detail
