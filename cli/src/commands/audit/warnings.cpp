// What only many jobs together show, in words.
#include <fmt/core.h>

#include <algorithm>

#include "commands/audit/wording.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::detail::Conflict;
using Lean = WorkerResidual::Lean;

std::string more_or_less(const Rational& amount) {
  return readable(abs(amount)) + (amount < 0 ? " less" : " more");
}

Warning conflict_warning(const Conflict& conflict) {
  std::vector<std::string> differences;
  for (const auto& [name, term] :
       {std::pair("demand", conflict.demand), {"ceiling", conflict.ceiling}}) {
    if (term) {
      differences.push_back(fmt::format("its {0} column differs from --{0}: {1} against {2}", name,
                                        readable(term->recorded), readable(term->agreed)));
    }
  }
  return {.kind = "conflict",
          .message = fmt::format("job {}, line {}: {}; the records are used, and they paid {} than "
                                 "the options would have",
                                 in_quotes(conflict.job), conflict.line,
                                 joined(differences, ", and "), more_or_less(conflict.excess)),
          .job = conflict.job,
          .line = conflict.line,
          .amount = reference::to_string(conflict.excess)};
}

void warn_of_conflicts(const properties::detail::Conflicts& conflicts, Warnings& warnings) {
  if (conflicts.jobs > 1) {
    warnings.push_back({.kind = "conflicts",
                        .message = fmt::format(
                            "{} state another demand or ceiling than the options, and in all "
                            "paid {} than those would have",
                            counted(conflicts.jobs, "job"), more_or_less(conflicts.excess.value)),
                        .amount = reference::to_string(conflicts.excess.value)});
  }
  std::ranges::transform(conflicts.first, std::back_inserter(warnings), conflict_warning);
}

const char* way_of(const AuditResult& result, const WorkerResidual& residual) {
  const bool is_less = residual.lean == Lean::underpaid;
  if (has_two_sides(result)) {
    return is_less ? "short-changed" : "favoured";
  }
  if (has_only_buyers(result)) {
    return is_less ? "undercharged" : "overcharged";
  }
  return is_less ? "underpaid" : "overpaid";
}

std::string standing_warning(const AuditResult& result, const std::string& whom,
                             const WorkerResidual& residual) {
  return fmt::format(
      "{} steadily {} within the tolerance: {} in {}; that is a skim, unless numbers that stand "
      "from job to job were rounded, so ask for them unrounded",
      whom, way_of(result, residual), with_sign(residual.amount),
      counted(residual.payments, "payment"));
}

void warn_of_residuals(const AuditResult& result, Warnings& warnings) {
  std::vector<WorkerResidual> one_way = result.residuals;
  std::erase_if(one_way, [](const WorkerResidual& entry) { return entry.lean == Lean::none; });
  std::ranges::sort(one_way, {}, &WorkerResidual::worker);
  if (const WorkerResidual& all = result.total_residual;
      all.lean != Lean::none && (one_way.size() != 1 || result.residuals.size() > 1)) {
    warnings.push_back(
        {.kind = "one-way-residuals",
         .message = all.may_be_standing
                        ? standing_warning(
                              result, fmt::format("the {}s together are", noun_of(result)), all)
                        : fmt::format("payments are within the tolerance, but run one way, which "
                                      "rounding does not: the "
                                      "{}s together are {}, with a residual of {} in {}",
                                      noun_of(result), way_of(result, all), with_sign(all.amount),
                                      counted(all.payments, "payment")),
         .amount = reference::to_string(all.amount)});
  }
  for (const WorkerResidual& entry : one_way) {
    const std::string worker = result.roster.name(entry.worker);
    warnings.push_back(
        {.kind = "one-way-residuals",
         .message = entry.may_be_standing
                        ? standing_warning(result, in_quotes(worker) + " is", entry)
                        : fmt::format("{} is {} within the tolerance more steadily than rounding "
                                      "explains: {} in {}",
                                      in_quotes(worker), way_of(result, entry),
                                      with_sign(entry.amount), counted(entry.payments, "payment")),
         .worker = worker,
         .amount = reference::to_string(entry.amount)});
  }
  if (const auto& hidden = result.hidden_by_noise) {
    warnings.push_back(
        {"vast-ceiling",
         fmt::format(
             "job {}, line {}: the payment of {} is off by {}, and passes only because noise is "
             "allowed in proportion to the ceiling of {}; --payment-tolerance 0 allows none",
             in_quotes(hidden->job), hidden->line, in_quotes(hidden->worker),
             roughly(hidden->amount), readable(hidden->ceiling)),
         hidden->job, hidden->worker, hidden->line});
  }
}

void warn_of_cuts(const AuditResult& result, Warnings& warnings) {
  for (const auto& [id, cuts] : result.cuts) {
    const std::string worker = result.roster.name(id);
    warnings.push_back(
        {"cut-capacity",
         fmt::format("the capacity of {} is well below what the learner allows in {}, which moves "
                     "work to its rivals; in job {}, on line {}, it is cut by {}, from {} to {}",
                     in_quotes(worker), counted(cuts.rows, "row"), in_quotes(cuts.job), cuts.line,
                     percentage(cuts.depth()), roughly(cuts.allowed),
                     roughly(cuts.recorded.roughly())),
         cuts.job, worker, cuts.line});
  }
}

void warn_of_ties(const AuditResult& result, Warnings& warnings) {
  for (const auto& [id, ties, won] : result.favourites) {
    warnings.push_back(
        {.kind = "ties",
         .message = fmt::format(
             "ties keep going to {}: it came first in {} of its {} at the margin{}",
             in_quotes(result.roster.name(id)), grouped(won), counted(ties, "tie"),
             result.ties_follow_rows ? ", by being listed first"
                                     : ", which neither chance nor a fixed order of rows explains"),
         .worker = result.roster.name(id)});
  }
}

void warn_of_incompleteness(const AuditResult& result, Warnings& warnings) {
  if (result.lacks_losers) {
    warnings.push_back({"no-losers",
                        "no job has a loser; if losing bids were left out, the payments cannot be "
                        "checked, since those bids set them"});
  }
  for (const auto& gaps : result.missing) {
    const std::string first_gap = gaps.next_job
                                      ? fmt::format("; the first gap is before job {}, on line {}",
                                                    in_quotes(*gaps.next_job), gaps.next_line)
                                      : "";
    warnings.push_back({"missing-jobs",
                        fmt::format("of the job numbers from {} to {}, the ledger lacks {}{}",
                                    gaps.least, gaps.greatest, grouped(gaps.lacking), first_gap),
                        gaps.next_job});
  }
  for (const auto& repeat : result.repeats.suspect) {
    warnings.push_back(
        {.kind = "repeated-job",
         .message = fmt::format(
             "job {}, on line {}, repeats job {} row for row, and may have been paid twice",
             in_quotes(repeat.job), repeat.line, in_quotes(repeat.original)),
         .job = repeat.job,
         .line = repeat.line});
  }
  if (!result.repeats.suspect.empty() && result.repeats.has_more) {
    warnings.push_back({"repeated-job", fmt::format("{} in all repeat an earlier one",
                                                    counted(result.repeats.all, "job"))});
  }
}

void warn_of_outsiders(const MarketResult& result, Warnings& warnings) {
  if (result.outside > result.first_outside.size()) {
    warnings.push_back({"outside-range", counted(result.outside, "bid") +
                                             " lie outside the range; the first " +
                                             grouped(result.first_outside.size()) + " are listed"});
  }
  for (const checker::OutsideBid& outside : result.first_outside) {
    warnings.push_back(
        {"outside-range",
         fmt::format("job {}, line {}: the bid of {} by {} is {} of {}{}", in_quotes(outside.job),
                     outside.line, readable(outside.bid), in_quotes(outside.bidder),
                     outside.bid < outside.end ? "below the floor" : "above the ceiling",
                     readable(outside.end),
                     outside.has_won ? ", and it won" : "; it won nothing, and is left out"),
         outside.job, outside.bidder, outside.line});
  }
}

void warn_of_uncompared(const checker::ProgramReport& program, Warnings& warnings) {
  if (const auto& lots = program.lots) {
    warnings.push_back(
        {"draws-lots",
         fmt::format(
             "the program gave different answers to job {}, on line {}, so it draws lots or "
             "remembers other auctions, and cannot be compared with the records; tducb "
             "verify can still check it",
             in_quotes(lots->job), lots->line),
         lots->job, std::nullopt, lots->line});
  }
  const auto warn = [&](const checker::ProgramReport::Uncompared& some, const std::string& why) {
    if (some.jobs > 0) {
      warnings.push_back(
          {"not-compared",
           fmt::format("{} could not be compared with the program, {} job {} on line {}: {}",
                       counted(some.jobs, "job"), some.jobs == 1 ? "namely" : "first",
                       in_quotes(some.first.job), some.first.line, why),
           some.first.job, std::nullopt, some.first.line});
    }
  };
  warn(program.failed, program.failure ? program.failure->cause : "");
  warn(program.without_ceiling,
       "the two differ, but its answer rests on the ceiling, which the file does not state; give "
       "--ceiling");
  warn(program.without_floor,
       "the two differ, but its answer rests on the floor, which the file does not state; give "
       "--floor");
}

}  // namespace

Warnings pattern_warnings(const AuditResult& result) {
  Warnings warnings;
  if (result.market) {
    warn_of_uncompared(result.market->program.value_or(checker::ProgramReport{}), warnings);
    warn_of_outsiders(*result.market, warnings);
  }
  warn_of_conflicts(result.conflicts, warnings);
  warn_of_residuals(result, warnings);
  warn_of_cuts(result, warnings);
  warn_of_ties(result, warnings);
  warn_of_incompleteness(result, warnings);
  return warnings;
}

}  // namespace tducb::cli
