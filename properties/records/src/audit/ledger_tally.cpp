#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "tducb/properties/detail/ledger_audit.hpp"

namespace tducb::properties::detail {
namespace {

/// To the digits that a sum of differences in doubles can be trusted for.
Rational trusted_net(const ResidualTally::Account& tally) {
  if (tally.gross == 0 || !std::isfinite(tally.gross)) {
    return 0;
  }
  const CompactNumber step(1, static_cast<int>(std::floor(std::log10(tally.gross))) - 6);
  return reference::round_to_multiple(reference::from_double(tally.net), step.exact(),
                                      reference::Rounding::nearest);
}

}  // namespace

void LedgerTally::add_job(const LedgerJob& job, std::span<const Residual> residuals) {
  counts_.rows += job.lines.size();
  missing_.add(job);
  if (const std::optional<std::size_t> bid = residuals_.add(job.record, residuals);
      bid && !counts_.hidden_by_noise) {
    counts_.hidden_by_noise = {job.name, job.workers[*bid], job.lines[*bid], residuals[*bid].amount,
                               job.record.auction.ceiling};
  }
}

void LedgerTally::add_finding(const Rational& recorded, const Rational& expected, bool is_payment) {
  ++counts_.findings;
  // Within a cent, or a thousandth of what was expected.
  const Rational gap = abs(recorded - expected);
  counts_.small_gaps += gap * 1000 <= abs(expected) || (is_payment && gap * 200 <= 1) ? 1 : 0;
}

void LedgerTally::add_wrong_payment(const std::string& worker, const Rational& excess) {
  const bool has_room = accounts_.size() < most_accounts_ || accounts_.contains(worker);
  for (Account* account : {&accounts_[has_room ? worker : "(all others)"], &counts_.total}) {
    BoundedSum& sum = excess.sign() > 0 ? account->overpaid : account->underpaid;
    sum.add(abs(excess));
    counts_.sums_are_rounded = counts_.sums_are_rounded || sum.is_rounded;
    ++account->payments;
  }
}

void LedgerTally::report_accounts(LedgerReport& report) const {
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

void LedgerTally::report_residuals(LedgerReport& report) const {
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

LedgerReport LedgerTally::report() const {
  LedgerReport report = counts_;
  report_accounts(report);
  report_residuals(report);
  report.missing = missing_.gaps();
  report.repeats = repeated_.repeats();
  return report;
}

}  // namespace tducb::properties::detail
