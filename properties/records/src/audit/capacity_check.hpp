// Recorded capacities, against what the learner allows.
#pragma once

#include <span>
#include <vector>

#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::audit {

class CapacityCheck {
 public:
  /// `terms` must have settings, and outlive it. Throws what TaskHistory does.
  CapacityCheck(const AuditTerms& terms, detail::Arithmetic arithmetic);

  /// Adds a finding for each capacity that is too high, and returns how many are too low.
  std::uint64_t check(const detail::CompactJob& job, std::vector<Finding>& findings);

  /// `shares` are the true ones.
  void learn(const detail::CompactJob& job, const detail::CompactNumbers& shares);

  [[nodiscard]] const detail::TaskHistory& history() const { return history_; }
  /// Of the last job.
  [[nodiscard]] std::span<const detail::Cut> cuts() const { return cuts_; }

 private:
  enum class Level : std::uint8_t { below, right, above };

  struct Reading {
    Level level = Level::right;
    double allowed = 0;
  };

  Reading read(detail::TaskHistory& history, const detail::CompactJob& job, std::size_t bid);
  void note_cut(const detail::CompactJob& job, std::size_t bid, double allowed);

  const AuditTerms& terms_;
  detail::TaskHistory history_;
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
