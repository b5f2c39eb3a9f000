// Watches a whole ledger for what is no finding in any one job.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "commands/audit/conflicts.hpp"
#include "commands/audit/result.hpp"
#include "ledger/completeness.hpp"
#include "tducb/properties/detail/audit_patterns.hpp"

namespace tducb::cli {

class Patterns {
 public:
  Patterns(const properties::AuditTerms& terms, const LedgerSettings& settings);

  void add(const LedgerJob& job, const std::vector<properties::Finding>& findings,
           std::span<const properties::detail::Residual> residuals);

  /// Fills in the residuals and the likely cause, and adds to the warnings and notes.
  void report(LedgerReader& ledger, AuditResult& result) const;

 private:
  void report_residuals(const Roster& roster, AuditResult& result) const;
  void report_ties(const Roster& roster, AuditResult& result) const;

  reference::Rule rule_;
  Conflicts conflicts_;
  MissingJobs missing_;
  RepeatedJobs repeated_;
  properties::detail::ResidualTally residuals_;
  properties::detail::TieTally ties_;
  properties::detail::CauseFinder causes_;
  std::optional<Warning> hidden_by_noise_;
  bool demand_is_recorded_ = false;
  bool ceiling_is_recorded_ = false;
};

}  // namespace tducb::cli
