// What `tducb audit` found, and its renderings.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/records.hpp"
#include "ledger/reader.hpp"
#include "render/page.hpp"
#include "tducb/properties/detail/innocent_causes.hpp"

namespace tducb::cli {

using properties::Law;
using reference::Rational;

struct LedgerFinding {
  std::string job;
  std::optional<std::string> worker;  ///< None for a job's total.
  std::uint64_t line = 0;             ///< For a total, the job's first.
  properties::Finding finding;
};

LedgerFinding named(const LedgerJob& job, const properties::Finding& finding);

/// What one worker was paid wrongly, over all jobs.
struct Account {
  Rational overpaid;
  Rational underpaid;
  std::uint64_t payments = 0;  ///< How many were wrong.
};

/// What one worker was paid beyond its due, in payments that are no findings.
struct WorkerResidual {
  std::string worker;
  std::uint64_t payments = 0;
  Rational amount;  ///< Signed, and good to about seven digits.
};

struct LawRecord {
  Law law;
  bool checked = true;
  std::uint64_t findings = 0;
  std::vector<LedgerFinding> first;
};

struct Witness {
  LedgerJob job;
  properties::RecordedJob record;
  std::vector<properties::Finding> findings;
};

/// How much to keep, for the renderings that were asked for.
struct Keeping {
  std::uint64_t shown = 0;    ///< Findings in memory, for people.
  std::uint64_t spooled = 0;  ///< Findings in a temporary file, for JSON.
  bool witness = false;
};

struct AuditResult {
  AuditResult(properties::AuditTerms audit_terms, Keeping keep);

  void add(const LedgerJob& job, const std::vector<properties::Finding>& found);

  /// The largest discrepancy first.
  [[nodiscard]] std::vector<const std::pair<const std::string, Account>*> ranked_accounts() const;

  properties::AuditTerms terms;
  Keeping keeping;
  properties::AuditSummary summary;
  std::uint64_t rows = 0;
  std::uint64_t findings = 0;
  std::vector<LawRecord> laws;
  std::vector<LedgerFinding> first;
  RecordFile spool;  ///< Each as stored_finding() gives it.
  std::unordered_map<std::string, Account> accounts;
  Account total;
  bool sums_are_rounded = false;   ///< To 30 places, because the exact ones grew too long.
  std::uint64_t small_gaps = 0;    ///< Findings that rounding might explain.
  std::optional<Witness> witness;  ///< The first job with a finding, or else the first job.
  std::vector<std::string> notes;
  Fingerprint input;
  std::vector<WorkerResidual> residuals;  ///< The largest first.
  WorkerResidual total_residual;
  std::uint64_t ties_in_row_order = 0;  ///< 0 unless all ties were.
  std::optional<properties::detail::InnocentCause> cause;
  Warnings warnings;
  bool is_strict = false;
};

/// Reads the whole ledger, and checks it.
AuditResult audit_ledger(LedgerReader& ledger, const properties::AuditTerms& terms, Keeping keeping,
                         properties::detail::Arithmetic arithmetic);

/// The text, or the body of the page. No table has more than `most_rows` rows.
void lay_out(Document& out, const AuditResult& result, std::size_t most_rows);
void write_json(Sink& sink, const AuditResult& result);
void write_junit(Sink& sink, const AuditResult& result);
/// With its head alone.
Page audit_page(const AuditResult& result);

/// The first job with a finding, or else the first job. The result must have kept one.
void add_example_job(Document& page, const AuditResult& result);

/// A finding as it waits in the temporary file, for write_json().
std::string stored_finding(const LedgerFinding& found);

}  // namespace tducb::cli
