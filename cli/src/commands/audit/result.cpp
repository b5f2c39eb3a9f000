#include "commands/audit/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "commands/audit/wording.hpp"
#include "ledger/range_warnings.hpp"
#include "text.hpp"

namespace tducb::cli {

namespace {

std::string_view pattern_of(const properties::Finding& finding) {
  using Part = properties::Finding::Field;
  if (finding.field == Part::total_allocation) {
    return "{}the shares sum to {}, where they should sum to {}";
  }
  if (finding.field == Part::capacity) {
    return "{} has a capacity of {}, where the learner allows {}";
  }
  if (finding.field == Part::payment) {
    return finding.law == Law::ir ? "{} was paid {} for work that costs {} at its bid"
                                  : "{} was paid {}, where {} was due";
  }
  if (finding.law == Law::feasibility) {
    return finding.recorded < 0 ? "{} was given {}, which is less than {}"
                                : "{} was given {}, above its capacity of {}";
  }
  return "{} was given {}, where the rule gives {}";
}

}  // namespace

LedgerFinding named(const LedgerJob& job, const properties::Finding& finding) {
  return {job.name,
          finding.bid ? std::optional(job.workers[*finding.bid]) : std::nullopt,
          job.lines[finding.bid.value_or(0)],
          name(finding.law),
          field_name(finding.field),
          finding.recorded,
          finding.expected,
          pattern_of(finding)};
}

AuditResult::AuditResult(properties::AuditTerms audit_terms, FindingLimits kept)
    : terms(std::move(audit_terms)),
      limits(kept),
      laws{{name(Law::feasibility), statement(Law::feasibility)},
           {name(Law::ir), "No worker is paid less than its bid."},
           {name(Law::optimality), statement(Law::optimality)},
           {name(Law::agreement), "Shares and payments are the rule's, however ties were broken."},
           {name(Law::pessimism),
            terms.settings ? "No capacity is above what the learner allows."
                           : "Capacities are taken as recorded; see --check-capacities.",
            terms.settings.has_value()}} {}

void AuditResult::keep_one(std::string_view law, const std::function<LedgerFinding()>& make) {
  LawRecord& record = *std::ranges::find(laws, law, &LawRecord::name);
  if (first.size() < limits.shown) {
    first.push_back(make());
  }
  if (record.findings++ < limits.shown) {
    record.first.push_back(make());
  }
  if (findings_seen++ < limits.stored) {
    store.add(stored_finding(make()));
  }
}

void AuditResult::keep(const LedgerJob& job, const std::vector<properties::Finding>& found) {
  if (limits.wants_example && (!example || (example->findings.empty() && !found.empty()))) {
    example = {job, exact(job.record), found};
  }
  for (const properties::Finding& finding : found) {
    keep_one(name(finding.law), [&] { return named(job, finding); });
  }
}

void AuditResult::keep(const checker::RecordedAuction& auction,
                       const std::vector<checker::OutcomeFinding>& found) {
  if (limits.wants_example &&
      (!market->example || (market->example_findings.empty() && !found.empty()))) {
    market->example = auction;
    market->example_findings = found;
  }
  for (const checker::OutcomeFinding& finding : found) {
    keep_one(finding.law, [&] {
      const std::optional<std::size_t>& offer = finding.offer;
      return LedgerFinding{auction.name,
                           offer ? std::optional(auction.question.labels[*offer]) : std::nullopt,
                           offer ? auction.lines[*offer] : std::ranges::min(auction.lines),
                           finding.law,
                           finding.field,
                           finding.recorded,
                           finding.expected,
                           {},
                           finding.message};
    });
  }
}

bool AuditResult::is_partly_compared() const {
  return market && market->program && market->program->compared < summary.jobs;
}

properties::Verdict AuditResult::verdict() const {
  return findings == 0 && is_partly_compared() ? properties::Verdict::inconclusive
                                               : summary.verdict();
}

properties::Verdict AuditResult::verdict(const LawRecord& law) const {
  using properties::Verdict;
  if (law.findings > 0) {
    return Verdict::violation;
  }
  return summary.jobs == 0 || (law.name == "agreement" && is_partly_compared())
             ? Verdict::inconclusive
             : Verdict::pass;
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
  PromiseWatch promises(ledger);
  for (LedgerJob job; ledger.next(job);) {
    const CompactAuction& auction = job.record.auction;
    if (!last_place(auction.bids, last_place(auction.capacities))) {
      if (const std::optional<std::string> cause = too_long_for_exact(exact(auction))) {
        ledger.csv().refuse_at(job.lines.front(), ledger_column::job, *cause);
      }
    }
    result.keep(job, audit.check(job));
    promises.add(job);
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
  result.promises = promises.report();
  result.warnings = promises.warnings();
  append(result.warnings, pattern_warnings(result));
  if (audit.history() != nullptr) {
    append(result.warnings,
           range_warnings(*audit.history(), *terms.settings, ledger, SlowWorkers::are_trusted));
  }
  append(result.warnings, ledger.warnings());
  return result;
}

}  // namespace tducb::cli
