#include "commands/audit/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ledger/range_warnings.hpp"
#include "text.hpp"

namespace tducb::cli {

LedgerFinding named(const LedgerJob& job, const properties::Finding& finding) {
  return {job.name, finding.bid ? std::optional(job.workers[*finding.bid]) : std::nullopt,
          job.lines[finding.bid.value_or(0)], finding};
}

AuditResult::AuditResult(properties::AuditTerms audit_terms, FindingLimits kept)
    : terms(std::move(audit_terms)),
      limits(kept),
      laws{{Law::feasibility},
           {Law::ir},
           {Law::optimality},
           {Law::agreement},
           {Law::pessimism, terms.settings.has_value()}} {}

void AuditResult::keep(const LedgerJob& job, const std::vector<properties::Finding>& found) {
  if (limits.wants_example && (!example || (example->findings.empty() && !found.empty()))) {
    example = {job, exact(job.record), found};
  }
  for (const properties::Finding& finding : found) {
    LawRecord& law = *std::ranges::find(laws, finding.law, &LawRecord::law);
    if (first.size() < limits.shown) {
      first.push_back(named(job, finding));
    }
    if (law.findings++ < limits.shown) {
      law.first.push_back(named(job, finding));
    }
    if (findings_seen++ < limits.stored) {
      store.add(stored_finding(named(job, finding)));
    }
  }
}

AuditResult audit_ledger(LedgerReader& ledger, const properties::AuditTerms& terms,
                         FindingLimits limits, properties::detail::Arithmetic arithmetic) {
  using properties::detail::last_place;
  const LedgerSettings& settings = ledger.settings();
  properties::detail::LedgerAudit audit(terms,
                                        {std::optional<CompactNumber>(settings.demand),
                                         std::optional<CompactNumber>(settings.ceiling)},
                                        arithmetic);
  AuditResult result(terms, limits);
  for (LedgerJob job; ledger.next(job);) {
    const CompactAuction& auction = job.record.auction;
    if (!last_place(auction.bids, last_place(auction.capacities))) {
      if (const std::optional<std::string> cause = too_long_for_exact(exact(auction))) {
        ledger.csv().refuse_at(job.lines.front(), ledger_column::job, *cause);
      }
    }
    result.keep(job, audit.check(job));
  }
  static_cast<properties::detail::LedgerReport&>(result) = audit.report();
  if (ledger.csv().is_filtered()) {
    result.missing.clear();  // The filter may have left them out.
  }
  result.notes = ledger.notes();
  if (const properties::detail::Conflicts& seen = result.conflicts;
      !settings.ceiling && seen.lowest_ceiling && *seen.lowest_ceiling != seen.highest_ceiling) {
    result.notes.push_back(fmt::format(
        "the records' ceilings run from {} to {}, in job {}; --ceiling compares them with the one "
        "that was agreed",
        readable(*seen.lowest_ceiling), readable(seen.highest_ceiling),
        in_quotes(seen.job_with_highest)));
  }
  result.roster = ledger.roster();
  result.warnings = pattern_warnings(result);
  if (audit.history()) {
    append(result.warnings,
           range_warnings(*audit.history(), *terms.settings, ledger, SlowWorkers::are_trusted));
  }
  append(result.warnings, ledger.warnings());
  return result;
}

}  // namespace tducb::cli
