#include "commands/audit/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tducb/reference/exploration.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using Tally = properties::detail::ResidualTally::Account;

/// To the digits that a sum of differences in doubles can be trusted for.
Rational settled(const Tally& tally) {
  if (tally.gross == 0 || !std::isfinite(tally.gross)) {
    return 0;
  }
  const CompactNumber step(1, static_cast<int>(std::floor(std::log10(tally.gross))) - 6);
  return reference::round_to_multiple(reference::from_double(tally.net), step.exact(),
                                      reference::Rounding::nearest);
}

std::string signed_text(const Rational& amount) {
  return (amount > 0 ? "+" : "") + readable(amount);
}

}  // namespace

Patterns::Patterns(const properties::AuditTerms& terms, const LedgerSettings& settings)
    : rule_(terms.rule),
      conflicts_(terms, settings),
      residuals_(terms.tolerance),
      ties_(terms),
      causes_(terms) {}

void Patterns::add(const LedgerJob& job, const std::vector<properties::Finding>& findings,
                   std::span<const properties::detail::Residual> residuals) {
  conflicts_.add(job);
  missing_.add(job);
  repeated_.add(job);
  causes_.add(job.record, findings);
  demand_is_recorded_ = demand_is_recorded_ || job.demand_line != 0;
  ceiling_is_recorded_ = ceiling_is_recorded_ || job.ceiling_line != 0;
  if (const std::optional<std::size_t> bid = residuals_.add(job.record, residuals);
      bid && !hidden_by_noise_) {
    hidden_by_noise_ = {
        "vast-ceiling",
        fmt::format(
            "job {}, line {}: the payment of {} is off by {}, and passes only because noise is "
            "allowed in proportion to the ceiling of {}; --payment-tolerance 0 allows none",
            in_quotes(job.name), job.lines[*bid], in_quotes(job.workers[*bid]),
            roughly(residuals[*bid].amount), readable(job.record.auction.ceiling)),
        job.name, job.workers[*bid], job.lines[*bid]};
  }
  if (findings.empty() && (rule_ != reference::Rule::td_ucb_separated ||
                           !reference::is_exploration(job.record.number))) {
    ties_.add(job.record);
  }
}

void Patterns::report_residuals(const Roster& roster, AuditResult& result) const {
  Warnings one_way;
  for (reference::WorkerId id = 0; id < residuals_.workers().size(); ++id) {
    const Tally& tally = residuals_.workers()[id];
    if (tally.payments == 0) {
      continue;
    }
    const WorkerResidual& entry = result.residuals.emplace_back(
        WorkerResidual{roster.name(id), tally.payments, settled(tally)});
    if (residuals_.runs_one_way(tally)) {
      one_way.push_back(
          {.kind = "one-way-residuals",
           .message = fmt::format(
               "{} is {} within the tolerance more steadily than rounding explains: {} in {}",
               in_quotes(entry.worker), tally.votes.sum < 0 ? "underpaid" : "overpaid",
               signed_text(entry.amount), counted(entry.payments, "payment")),
           .worker = entry.worker,
           .amount = reference::to_string(entry.amount)});
    }
  }
  std::ranges::stable_sort(result.residuals, std::greater{},
                           [](const WorkerResidual& entry) { return Rational(abs(entry.amount)); });
  const Tally& all = residuals_.total();
  result.total_residual = {"", all.payments, settled(all)};
  if (residuals_.runs_one_way(all) && (one_way.size() != 1 || result.residuals.size() > 1)) {
    result.warnings.push_back(
        {.kind = "one-way-residuals",
         .message = fmt::format(
             "payments are within the tolerance, but run one way, which "
             "rounding does not: the workers together are {}, with a residual of {} in {}",
             all.votes.sum < 0 ? "underpaid" : "overpaid",
             signed_text(result.total_residual.amount), counted(all.payments, "payment")),
         .amount = reference::to_string(result.total_residual.amount)});
  }
  append(result.warnings, one_way);
  if (hidden_by_noise_) {
    result.warnings.push_back(*hidden_by_noise_);
  }
}

void Patterns::report_ties(const Roster& roster, AuditResult& result) const {
  for (const auto& [id, ties, won] : ties_.favourites()) {
    result.warnings.push_back(
        {.kind = "ties",
         .message = fmt::format(
             "ties keep going to {}: it came first in {} of its {} at the margin{}",
             in_quotes(roster.name(id)), grouped(won), counted(ties, "tie"),
             ties_.follows_rows() ? ", by being listed first"
                                  : ", which neither chance nor a fixed order of rows explains"),
         .worker = roster.name(id)});
  }
  result.ties_in_row_order = ties_.follows_rows() ? ties_.ties() : 0;
}

void Patterns::report(LedgerReader& ledger, AuditResult& result) const {
  append(result.warnings, conflicts_.warnings());
  report_residuals(ledger.roster(), result);
  report_ties(ledger.roster(), result);
  // A job that falls short has no loser to leave out.
  if (result.summary.jobs > result.summary.shortfall_jobs && !causes_.saw_a_loser()) {
    result.warnings.push_back({"no-losers",
                               "no job has a loser; if losing bids were left out, the payments "
                               "cannot be checked, since those bids set them"});
  }
  if (!ledger.csv().is_filtered()) {
    append(result.warnings, missing_.warnings());
  }
  append(result.warnings, repeated_.warnings());
  if (const std::optional<std::string> range = conflicts_.range_of_ceilings()) {
    result.notes.push_back(*range);
  }
  result.cause = causes_.cause(demand_is_recorded_, ceiling_is_recorded_);
}

}  // namespace tducb::cli
