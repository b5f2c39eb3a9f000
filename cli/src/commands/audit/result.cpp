#include "commands/audit/result.hpp"

#include <algorithm>
#include <utility>

#include "commands/audit/patterns.hpp"
#include "ledger/range_warnings.hpp"

namespace tducb::cli {
namespace {

using Field = properties::Finding::Field;

/// Within a cent, or a thousandth of what was expected.
bool is_small(const properties::Finding& finding) {
  const Rational gap = abs(finding.recorded - finding.expected);
  return gap * 1000 <= abs(finding.expected) || (finding.field == Field::payment && gap * 200 <= 1);
}

}  // namespace

LedgerFinding named(const LedgerJob& job, const properties::Finding& finding) {
  return {job.name, finding.bid ? std::optional(job.workers[*finding.bid]) : std::nullopt,
          job.lines[finding.bid.value_or(0)], finding};
}

AuditResult::AuditResult(properties::AuditTerms audit_terms, Keeping keep)
    : terms(std::move(audit_terms)),
      keeping(keep),
      laws{{Law::feasibility},
           {Law::ir},
           {Law::optimality},
           {Law::agreement},
           {Law::pessimism, terms.settings.has_value()}} {}

void AuditResult::add(const LedgerJob& job, const std::vector<properties::Finding>& found) {
  if (keeping.witness && (!witness || (witness->findings.empty() && !found.empty()))) {
    witness = {job, exact(job.record), found};
  }
  rows += job.lines.size();
  for (const properties::Finding& finding : found) {
    LawRecord& law = *std::ranges::find(laws, finding.law, &LawRecord::law);
    if (law.findings < keeping.shown || findings < keeping.spooled) {
      const LedgerFinding entry = named(job, finding);
      if (findings < keeping.shown) {
        first.push_back(entry);
      }
      if (law.findings < keeping.shown) {
        law.first.push_back(entry);
      }
      if (findings < keeping.spooled) {
        spool.add(stored_finding(entry));
      }
    }
    ++law.findings;
    ++findings;
    small_gaps += is_small(finding) ? 1 : 0;
    if (finding.law == Law::agreement && finding.field == Field::payment) {
      const Rational excess = finding.recorded - finding.expected;
      for (Account* account : {&accounts[job.workers[*finding.bid]], &total}) {
        add_to(excess.sign() > 0 ? account->overpaid : account->underpaid, abs(excess),
               sums_are_rounded);
        ++account->payments;
      }
    }
  }
}

std::vector<const std::pair<const std::string, Account>*> AuditResult::ranked_accounts() const {
  using Entry = std::pair<const std::string, Account>;
  std::vector<std::pair<double, const Entry*>> keyed;
  keyed.reserve(accounts.size());
  for (const Entry& entry : accounts) {
    keyed.emplace_back(reference::to_double(entry.second.overpaid + entry.second.underpaid),
                       &entry);
  }
  std::ranges::sort(keyed, [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first > b.first : a.second->first < b.second->first;
  });
  std::vector<const Entry*> ranked(keyed.size());
  std::ranges::transform(keyed, ranked.begin(), [](const auto& key) { return key.second; });
  return ranked;
}

AuditResult audit_ledger(LedgerReader& ledger, const properties::AuditTerms& terms, Keeping keeping,
                         properties::detail::Arithmetic arithmetic) {
  using properties::detail::last_place;
  properties::detail::JobAuditor auditor(terms, arithmetic);
  Patterns patterns(terms, ledger.settings());
  AuditResult result(terms, keeping);
  for (LedgerJob job; ledger.next(job);) {
    const CompactAuction& auction = job.record.auction;
    if (!last_place(auction.bids, last_place(auction.capacities))) {
      if (const std::optional<std::string> cause = too_long_for_exact(exact(auction))) {
        ledger.csv().refuse_at(job.lines.front(), ledger_column::job, *cause);
      }
    }
    const std::vector<properties::Finding> findings = auditor.check(job.record);
    result.add(job, findings);
    patterns.add(job, findings, auditor.residuals());
  }
  result.summary = auditor.summary();
  result.notes = ledger.notes();
  patterns.report(ledger, result);
  if (auditor.history()) {
    append(result.warnings, range_warnings(*auditor.history(), *terms.settings, ledger, false));
  }
  append(result.warnings, ledger.warnings());
  return result;
}

}  // namespace tducb::cli
