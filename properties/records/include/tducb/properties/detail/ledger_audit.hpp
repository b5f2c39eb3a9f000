// The audit of a whole ledger: each job's findings, their sums, and what only many jobs together
// show. Its results hold no words. Not a public interface.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "tducb/properties/detail/audit_patterns.hpp"
#include "tducb/properties/detail/completeness.hpp"
#include "tducb/properties/detail/conflicts.hpp"
#include "tducb/properties/detail/innocent_causes.hpp"

namespace tducb::properties::detail {

/// What one worker was paid wrongly, over all jobs.
struct Account {
  std::string worker;
  BoundedSum overpaid;
  BoundedSum underpaid;
  std::uint64_t payments = 0;  ///< How many were wrong.
};

/// What one worker was paid beyond its due, in payments that are no findings.
struct WorkerResidual {
  enum class Lean : std::uint8_t { none, underpaid, overpaid };

  reference::WorkerId worker = 0;
  std::uint64_t payments = 0;
  Rational amount;               ///< Signed, and good to about seven digits.
  Lean lean = Lean::none;        ///< Which way they run, if more steadily than chance explains.
  bool may_be_standing = false;  ///< Whether the rounding of standing offers could cause that lean.
};

/// A payment that passes only because a vast ceiling makes the allowance for noise vast too.
struct HiddenByNoise {
  std::string job;
  std::string worker;
  std::uint64_t line = 0;
  double amount = 0;
  CompactNumber ceiling;
};

/// The rows in which one worker's capacity was cut, and the deepest of those cuts.
struct WorkerCuts {
  std::uint64_t rows = 0;
  std::string job;
  std::uint64_t line = 0;
  CompactNumber recorded;
  double allowed = 0;

  [[nodiscard]] double depth() const { return 1 - recorded.roughly() / allowed; }
};

struct LedgerReport {
  AuditSummary summary;
  std::uint64_t rows = 0;
  std::uint64_t findings = 0;
  std::uint64_t small_gaps = 0;  ///< Findings that rounding might explain.

  std::vector<Account> accounts;  ///< The largest discrepancy first.
  Account total;
  bool sums_are_rounded = false;
  std::vector<WorkerResidual> residuals;  ///< The largest first.
  WorkerResidual total_residual;
  std::optional<HiddenByNoise> hidden_by_noise;  ///< The first.
  std::map<reference::WorkerId, WorkerCuts> cuts;

  std::uint64_t ties = 0;
  bool ties_follow_rows = true;
  std::vector<TieTally::Favourite> favourites;
  bool lacks_losers = false;
  Conflicts conflicts;
  std::vector<MissingJobs::Gaps> missing;
  RepeatedJobs::Repeats repeats;

  /// The manipulable rule that explains the most findings, if any explains enough of them.
  std::optional<RuleFit> manipulable_rule;
  /// An innocent explanation of all findings on shares and payments, if one fits.
  std::optional<InnocentCause> cause;

  [[nodiscard]] bool has_one_way_residuals() const;
};

/// Sums up the findings and the residuals of any audit, whatever judged its jobs.
class LedgerTally {
 public:
  /// Beyond `most_accounts` workers with a wrong payment, the rest share one account.
  explicit LedgerTally(const RecordTolerance& tolerance, std::size_t most_accounts = SIZE_MAX)
      : most_accounts_(most_accounts), residuals_(tolerance) {}

  /// Once for each job, with a residual for each row.
  void add_job(const LedgerJob& job, std::span<const Residual> residuals);
  /// For a job in which each worker has one row.
  void watch_for_repeats(const LedgerJob& job) { repeated_.add(job); }
  void add_finding(const Rational& recorded, const Rational& expected, bool is_payment);
  void add_wrong_payment(const std::string& worker, const Rational& excess);

  /// With those parts that it knows of.
  [[nodiscard]] LedgerReport report() const;

 private:
  void report_accounts(LedgerReport& report) const;
  void report_residuals(LedgerReport& report) const;

  std::size_t most_accounts_;
  LedgerReport counts_;  // The parts that grow job by job.
  std::unordered_map<std::string, Account> accounts_;
  MissingJobs missing_;
  RepeatedJobs repeated_;
  ResidualTally residuals_;
};

class LedgerAudit {
 public:
  /// Throws what JobAuditor does.
  LedgerAudit(const AuditTerms& terms, AgreedTerms agreed, Arithmetic arithmetic);

  /// Takes valid jobs, in the order in which they ran.
  std::vector<Finding> check(const LedgerJob& job);

  [[nodiscard]] LedgerReport report() const;

  /// Null unless capacities are checked.
  [[nodiscard]] const TaskHistory* history() const { return auditor_.history(); }

 private:
  JobAuditor auditor_;
  AgreedTerms agreed_;
  LedgerTally tally_;
  Conflicts conflicts_;
  TieTally ties_;
  CauseFinder causes_;
  std::map<reference::WorkerId, WorkerCuts> cuts_;
};

}  // namespace tducb::properties::detail
