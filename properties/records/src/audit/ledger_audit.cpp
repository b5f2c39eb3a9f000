#include "tducb/properties/detail/ledger_audit.hpp"

#include <algorithm>
#include <utility>

#include "tducb/properties/detail/offers.hpp"

namespace tducb::properties::detail {
namespace {

std::optional<RuleFit> likeliest_manipulable_rule(const AuditSummary& summary) {
  std::optional<RuleFit> best;
  for (const RuleFit& fit : summary.other_rules) {
    // A few jobs among many fit some rule by chance, and that is no reason to name it.
    if (!is_truthful(fit.rule) && 10 * fit.faulty_jobs > summary.faulty_jobs &&
        (!best || std::pair(fit.every_job, fit.faulty_jobs) >
                      std::pair(best->every_job, best->faulty_jobs))) {
      best = fit;
    }
  }
  return best;
}

}  // namespace

bool LedgerReport::has_one_way_residuals() const {
  const auto leans = [](const WorkerResidual& entry) {
    return entry.lean != WorkerResidual::Lean::none;
  };
  return leans(total_residual) || std::ranges::any_of(residuals, leans);
}

LedgerAudit::LedgerAudit(const AuditTerms& terms, AgreedTerms agreed, Arithmetic arithmetic)
    : auditor_(terms, arithmetic),
      agreed_(std::move(agreed)),
      tally_(terms.tolerance),
      ties_(terms),
      causes_(terms, agreed_.demand.has_value()) {}

std::vector<Finding> LedgerAudit::check(const LedgerJob& job) {
  const CompactJob& record = job.record;
  std::vector<Finding> findings = auditor_.check(record);
  for (const Finding& finding : findings) {
    const bool is_payment = finding.field == Finding::Field::payment;
    tally_.add_finding(finding.recorded, finding.expected, is_payment);
    if (is_payment && finding.law == Law::agreement) {
      tally_.add_wrong_payment(job.workers[*finding.bid], finding.recorded - finding.expected);
    }
  }
  for (const auto& [bid, allowed] : auditor_.cuts()) {
    WorkerCuts& known = cuts_[record.workers[bid]];
    WorkerCuts cut{++known.rows, job.name, job.lines[bid], record.auction.capacities[bid], allowed};
    if (known.rows == 1 || cut.depth() > known.depth()) {
      known = std::move(cut);
    }
  }
  tally_.add_job(job, auditor_.residuals());
  tally_.watch_for_repeats(job);
  conflicts_.add(job, auditor_.terms(), agreed_);
  causes_.add(job, findings);
  if (findings.empty() && !auditor_.terms().schedule().explores(record.number)) {
    ties_.add(record);
  }
  return findings;
}

LedgerReport LedgerAudit::report() const {
  LedgerReport report = tally_.report();
  report.summary = auditor_.summary();
  report.conflicts = conflicts_;
  report.cuts = cuts_;
  report.ties = ties_.ties();
  report.ties_follow_rows = ties_.follows_rows();
  report.favourites = ties_.favourites();
  // A job that falls short has no loser to leave out.
  report.lacks_losers =
      report.summary.jobs > report.summary.shortfall_jobs && !causes_.saw_a_loser();
  report.manipulable_rule = likeliest_manipulable_rule(report.summary);
  report.cause = causes_.cause();
  // A rule that fits every job is the plainer story, and may be no innocent one.
  if (report.cause && report.cause->kind != InnocentCause::Kind::winners_only &&
      report.manipulable_rule && report.manipulable_rule->every_job) {
    report.cause.reset();
  }
  return report;
}

}  // namespace tducb::properties::detail
