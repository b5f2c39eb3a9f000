// The fast library's learner, on the exact numbers of a ledger.
#pragma once

#include <cstdint>
#include <memory>

#include "learning/learners.hpp"
#include "tducb/properties/detail/task_history.hpp"

namespace tducb::properties::detail {

/// It gives the reference's answer or throws Undecided: the fast learner's bounds carry their own
/// error, and an answer is given only if it holds across all of that. The reference is the
/// specification, and tests/audit/quick_test.cpp holds this class to it.
class QuickLearner {
 public:
  QuickLearner(reference::LearnerKind kind, const reference::JobSettings& settings);

  void observe(reference::WorkerId worker, const CompactNumber& share, const CompactNumber& demand,
               const CompactJob::Task& task);

  [[nodiscard]] reference::Indices indices(reference::WorkerId worker, std::uint64_t job) const;

  /// Holds the pessimistic capacity for a demand of 1.
  Interval capacity(reference::WorkerId worker, std::uint64_t job);

 private:
  reference::JobSettings settings_;
  CompactNumber delta_;
  fast::Priors priors_;
  std::unique_ptr<fast::FormulaLearner> learner_;
  // A task may last min(deadline, hazard * MTTF).
  double deadline_;
  double hazard_;
};

}  // namespace tducb::properties::detail
