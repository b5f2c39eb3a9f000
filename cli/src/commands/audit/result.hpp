// What `tducb audit` found, and its renderings.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/records.hpp"
#include "ledger/promise_watch.hpp"
#include "outcomes/market_audit.hpp"
#include "render/page.hpp"
#include "tducb/properties/detail/ledger_audit.hpp"

namespace tducb::cli {

using properties::Law;
using properties::detail::Account;
using properties::detail::WorkerResidual;
using reference::Rational;

struct LedgerFinding {
  std::string job;
  std::optional<std::string> worker;  ///< None for a job's total.
  std::uint64_t line = 0;             ///< For a total, the job's first.
  std::string_view law;
  std::string_view field;
  Rational recorded;
  Rational expected;
  /// In words: either a pattern for the worker and the two numbers, or the whole message.
  std::string_view pattern;
  std::string message;
};

LedgerFinding named(const LedgerJob& job, const properties::Finding& finding);

struct LawRecord {
  std::string_view name;
  std::string_view meaning;  ///< What it was taken to mean here, or why it was not checked.
  bool checked = true;
  std::uint64_t findings = 0;
  std::vector<LedgerFinding> first;
};

struct ExampleJob {
  LedgerJob job;
  properties::RecordedJob record;
  std::vector<properties::Finding> findings;
};

/// What an audit under --market or --subject has in place of a built-in rule.
struct MarketResult : checker::MarketReport {
  const checker::Market* market = nullptr;
  std::string subject;  ///< Its command or label, if there is one.
  /// The first auction with a finding, or else the first.
  std::optional<checker::RecordedAuction> example;
  std::vector<checker::OutcomeFinding> example_findings;
};

/// How much to keep, for the renderings that were asked for.
struct FindingLimits {
  std::uint64_t shown = 0;   ///< Findings in memory, for people.
  std::uint64_t stored = 0;  ///< Findings in a temporary file, for JSON.
  bool wants_example = false;
};

/// The library's report, with the findings that are to be listed, and with names and words.
struct AuditResult : properties::detail::LedgerReport {
  AuditResult(properties::AuditTerms audit_terms, FindingLimits kept);

  void keep(const LedgerJob& job, const std::vector<properties::Finding>& found);
  void keep(const checker::RecordedAuction& auction,
            const std::vector<checker::OutcomeFinding>& found);

  /// Whether the program was compared with only some of the auctions, or with none.
  [[nodiscard]] bool is_partly_compared() const;
  [[nodiscard]] properties::Verdict verdict() const;
  [[nodiscard]] properties::Verdict verdict(const LawRecord& law) const;

  properties::AuditTerms terms;  ///< In a market, only its tolerance counts.
  std::optional<MarketResult> market;
  std::optional<PromiseReport> promises;  ///< Nothing unless the ledger has outcomes.
  FindingLimits limits;
  std::vector<LawRecord> laws;
  std::vector<LedgerFinding> first;
  RecordFile store;  ///< Each as stored_finding() gives it.
  std::uint64_t findings_seen = 0;
  std::optional<ExampleJob> example;  ///< The first job with a finding, or else the first job.
  Roster roster;
  std::vector<std::string> notes;
  Fingerprint input;
  Warnings warnings;
  bool is_strict = false;
  std::uint64_t findings_after_advice = 0;  ///< In the whole ledger, with the options of the cause.

 private:
  /// `make` is called only if the finding is to be listed.
  void keep_one(std::string_view law, const std::function<LedgerFinding()>& make);
};

/// Reads the whole ledger, and checks it.
AuditResult audit_ledger(LedgerReader& ledger, const properties::AuditTerms& terms,
                         FindingLimits limits, properties::detail::Arithmetic arithmetic);

/// What the report shows beyond its findings, in words.
Warnings pattern_warnings(const AuditResult& result);

/// The text, or the body of the page. No table has more than `most_rows` rows.
void lay_out(Document& out, const AuditResult& result, std::size_t most_rows);
void write_json(Sink& sink, const AuditResult& result);
void write_junit(Sink& sink, const AuditResult& result);
/// With its head alone.
Page audit_page(const AuditResult& result);

/// The first job with a finding, or else the first job. The result must have kept one.
void add_example_job(Document& page, const AuditResult& result);

/// The same in a market.
void add_example_auction(Document& page, const MarketResult& result);

/// A finding as it waits in the temporary file, for write_json().
std::string stored_finding(const LedgerFinding& found);

}  // namespace tducb::cli
