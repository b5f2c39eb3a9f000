// The Auditor's work, on compact numbers. Not a public interface.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tducb/properties/detail/task_history.hpp"

namespace tducb::properties {
namespace audit {
class CapacityCheck;
class QuickConformity;
}  // namespace audit
namespace detail {

/// How a payment that is no finding compares with the rule's, in doubles.
struct Residual {
  double amount = 0;  ///< Paid, less due.
  double price = 0;   ///< Of the dearest unit that the payment rests on.
  /// How much of the amount the rounding of shares and capacities can explain in this very job.
  double leeway = 0;
};

/// A capacity that is well below what the learner allows. That is safe, but steers work.
struct Cut {
  std::size_t bid = 0;
  double allowed = 0;
};

class JobAuditor {
 public:
  /// Throws what Auditor does, and under quick arithmetic what TaskHistory does.
  JobAuditor(AuditTerms terms, Arithmetic arithmetic);
  JobAuditor(const JobAuditor&) = delete;
  JobAuditor& operator=(const JobAuditor&) = delete;
  ~JobAuditor();

  /// As Auditor::check(), on a job that is known to be valid.
  std::vector<Finding> check(const CompactJob& job);

  /// One for each bid of the last job; zero where there was a finding.
  [[nodiscard]] std::span<const Residual> residuals() const { return residuals_; }

  [[nodiscard]] const AuditTerms& terms() const { return terms_; }
  [[nodiscard]] const AuditSummary& summary() const { return summary_; }
  /// How many jobs needed rationals.
  [[nodiscard]] std::uint64_t exact_jobs() const { return exact_jobs_; }
  /// Null unless capacities are checked.
  [[nodiscard]] const TaskHistory* history() const;
  /// Of the last job.
  [[nodiscard]] std::span<const Cut> cuts() const;
  /// The least outcome delay that leaves no more findings so far than that of the terms.
  [[nodiscard]] std::uint64_t delay_needed() const;

 private:
  bool passes_quickly(const CompactJob& job);
  std::vector<Finding> check_exactly(const CompactJob& job);

  AuditTerms terms_;
  AuditSummary summary_;
  std::unique_ptr<audit::CapacityCheck> capacities_;
  std::unique_ptr<audit::QuickConformity> quick_;
  std::vector<Residual> residuals_;
  CompactNumbers shares_;    // The largest that the last job's records can stand for.
  CompactAuction budgeted_;  // The last terms that the summary's budget has seen.
  std::uint64_t exact_jobs_ = 0;
};

}  // namespace detail
}  // namespace tducb::properties
