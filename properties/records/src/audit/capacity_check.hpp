// Recorded capacities, against what the learner allows.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::audit {

/// Under an outcome delay of N, the operator may have known the outcomes up to any of the last N +
/// 1 jobs. There is a learner for each, and a capacity is too high, or too low, only if all say so.
/// Where the records do not say when tasks failed, each has a twin that takes it to be at their
/// end.
class CapacityCheck {
 public:
  /// `terms` must have settings, and outlive it. Throws what TaskHistory does.
  CapacityCheck(const AuditTerms& terms, detail::Arithmetic arithmetic);

  /// Adds a finding for each capacity that is too high, and returns how many are too low.
  std::uint64_t check(const detail::CompactJob& job, std::vector<Finding>& findings);

  /// `shares` are the true ones.
  void learn(const detail::CompactJob& job, const detail::CompactNumbers& shares);

  [[nodiscard]] const detail::TaskHistory& history() const { return histories_.front(); }
  /// Of the last job.
  [[nodiscard]] std::span<const detail::Cut> cuts() const { return cuts_; }
  /// The least outcome delay that leaves no more findings so far than that of the terms.
  [[nodiscard]] std::uint64_t delay_needed() const { return delay_needed_; }

 private:
  enum class Level : std::uint8_t { below, right, above };

  struct Reading {
    Level level = Level::right;
    double allowed = 0;
  };

  Reading read(detail::TaskHistory& history, const detail::CompactJob& job, std::size_t bid);
  void check_high(const detail::CompactJob& job, std::size_t bid, std::vector<Finding>& findings);
  bool check_low(const detail::CompactJob& job, std::size_t bid, double allowed);
  void note_cut(const detail::CompactJob& job, std::size_t bid, double allowed);

  const AuditTerms& terms_;
  std::deque<detail::TaskHistory> histories_;  // The k-th has not seen the last k jobs,
  std::deque<std::pair<detail::CompactJob, detail::CompactNumbers>>
      unseen_;                                // these: newest first.
  std::deque<detail::TaskHistory> generous_;  // Those twins, or none.
  detail::Arithmetic arithmetic_;
  std::uint64_t delay_needed_ = 0;
  std::vector<detail::Cut> cuts_;

  // Of the job at hand.
  Rational demand_;
  Rational task_;
  double rough_demand_ = 0;
  double rough_task_ = 0;
  double rough_tolerance_;
  // The last exact reading. Until workers are told apart, all share it.
  std::optional<reference::Indices> known_;
  Rational allowed_;
  std::pair<Rational, Rational> range_;
};

}  // namespace tducb::properties::audit
