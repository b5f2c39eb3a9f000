// Which Terms::explore_first the records of td-ucb-separated fit. Not a public interface.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::detail {

/// Whatever the value, a job is one of the first that explore, or explores by the usual schedule,
/// or goes to the cheapest bids. So three audits of a job show how it fares under every value.
class ScheduleFinder {
 public:
  /// Capacities are taken as recorded, whatever the terms say.
  ScheduleFinder(const AuditTerms& terms, Arithmetic arithmetic);

  /// Takes valid jobs, with their workers.
  void add(const CompactJob& job);

  /// The least value that leaves the fewest jobs with findings, if that is fewer than the terms'
  /// own leaves. Confirm it by an audit: add() does not try every job on a value above the terms'.
  [[nodiscard]] std::optional<std::uint64_t> better_value() const;

 private:
  std::uint64_t given_;
  JobAuditor competing_;
  JobAuditor usual_;
  JobAuditor early_;
  /// How many more jobs have findings under a value than under the one below it.
  std::map<std::uint64_t, std::int64_t> steps_;
};

}  // namespace tducb::properties::detail
