#include "tducb/properties/detail/ledger_audit.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "tducb/properties/detail/offers.hpp"

namespace tducb::properties::detail {
namespace {

/// Within a cent, or a thousandth of what was expected.
bool is_small(const Finding& finding) {
  const Rational gap = abs(finding.recorded - finding.expected);
  return gap * 1000 <= abs(finding.expected) ||
         (finding.field == Finding::Field::payment && gap * 200 <= 1);
}

/// To the digits that a sum of differences in doubles can be trusted for.
Rational trusted_net(const ResidualTally::Account& tally) {
  if (tally.gross == 0 || !std::isfinite(tally.gross)) {
    return 0;
  }
  const CompactNumber step(1, static_cast<int>(std::floor(std::log10(tally.gross))) - 6);
  return reference::round_to_multiple(reference::from_double(tally.net), step.exact(),
                                      reference::Rounding::nearest);
}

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
      residuals_(terms.tolerance),
      ties_(terms),
      causes_(terms) {}

void LedgerAudit::count(const LedgerJob& job, const Finding& finding) {
  ++counts_.findings;
  counts_.small_gaps += is_small(finding) ? 1 : 0;
  if (finding.law != Law::agreement || finding.field != Finding::Field::payment) {
    return;
  }
  const Rational excess = finding.recorded - finding.expected;
  for (Account* account : {&accounts_[job.workers[*finding.bid]], &counts_.total}) {
    BoundedSum& sum = excess.sign() > 0 ? account->overpaid : account->underpaid;
    sum.add(abs(excess));
    counts_.sums_are_rounded = counts_.sums_are_rounded || sum.is_rounded;
    ++account->payments;
  }
}

std::vector<Finding> LedgerAudit::check(const LedgerJob& job) {
  const CompactJob& record = job.record;
  std::vector<Finding> findings = auditor_.check(record);
  counts_.rows += job.lines.size();
  for (const Finding& finding : findings) {
    count(job, finding);
  }
  counts_.conflicts.add(job, auditor_.terms(), agreed_);
  missing_.add(job);
  repeated_.add(job);
  causes_.add(job, findings);
  if (const std::optional<std::size_t> bid = residuals_.add(record, auditor_.residuals());
      bid && !counts_.hidden_by_noise) {
    counts_.hidden_by_noise = {job.name, job.workers[*bid], job.lines[*bid],
                               auditor_.residuals()[*bid].amount, record.auction.ceiling};
  }
  if (findings.empty() && !auditor_.terms().explores(record.number)) {
    ties_.add(record);
  }
  return findings;
}

void LedgerAudit::report_accounts(LedgerReport& report) const {
  std::vector<std::pair<double, std::string>> ranks;
  ranks.reserve(accounts_.size());
  for (const auto& [worker, account] : accounts_) {
    ranks.emplace_back(-reference::to_double(account.overpaid.value + account.underpaid.value),
                       worker);
  }
  std::ranges::sort(ranks);
  for (const auto& [size, worker] : ranks) {
    report.accounts.emplace_back(accounts_.at(worker)).worker = worker;
  }
}

void LedgerAudit::report_residuals(LedgerReport& report) const {
  using Lean = WorkerResidual::Lean;
  const auto summed = [&](reference::WorkerId worker, const ResidualTally::Account& tally) {
    using Pattern = ResidualTally::Pattern;
    const Pattern pattern = residuals_.pattern(tally, odds_to_warn);
    const Votes& votes = pattern == Pattern::one_way ? tally.fresh : tally.all;
    const Lean way = votes.sum < 0 ? Lean::underpaid : Lean::overpaid;
    return WorkerResidual{worker, tally.payments, trusted_net(tally),
                          pattern == Pattern::none ? Lean::none : way,
                          pattern == Pattern::one_way_standing};
  };
  for (reference::WorkerId worker = 0; worker < residuals_.workers().size(); ++worker) {
    if (const ResidualTally::Account& tally = residuals_.workers()[worker]; tally.payments > 0) {
      report.residuals.push_back(summed(worker, tally));
    }
  }
  std::ranges::stable_sort(report.residuals, std::greater{},
                           [](const WorkerResidual& entry) { return Rational(abs(entry.amount)); });
  report.total_residual = summed(0, residuals_.total());
}

LedgerReport LedgerAudit::report() const {
  LedgerReport report = counts_;
  report.summary = auditor_.summary();
  report_accounts(report);
  report_residuals(report);
  report.ties = ties_.ties();
  report.ties_follow_rows = ties_.follows_rows();
  report.favourites = ties_.favourites();
  // A job that falls short has no loser to leave out.
  report.lacks_losers =
      report.summary.jobs > report.summary.shortfall_jobs && !causes_.saw_a_loser();
  report.missing = missing_.gaps();
  report.repeats = repeated_.repeats();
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
