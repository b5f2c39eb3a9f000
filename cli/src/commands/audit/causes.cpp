#include <fmt/core.h>

#include "commands/audit/wording.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using CauseKind = properties::detail::InnocentCause::Kind;

struct Rounded {
  std::vector<std::string> columns;
  std::vector<std::string> options;
};

/// The tolerances that the cause needs, beyond those that were given.
Rounded rounded_columns(const properties::RecordTolerance& given,
                        const properties::RecordTolerance& needed) {
  Rounded rounded;
  const auto add = [&](const char* column, const char* option, const Rational& before,
                       const Rational& after) {
    if (after > before) {
      rounded.columns.emplace_back(column);
      rounded.options.push_back(fmt::format("--{}-tolerance {}", option, exact_text(after)));
    }
  };
  add("payments", "payment", given.payment.value_or(0), needed.payment.value_or(0));
  add("bids", "bid", given.bid, needed.bid);
  add("shares", "share", given.share.value_or(0), needed.share.value_or(0));
  add("capacities", "capacity", given.capacity, needed.capacity);
  return rounded;
}

}  // namespace

std::optional<LikelyCause> likely_cause(const AuditResult& result) {
  if (!result.cause) {
    return std::nullopt;
  }
  const auto& [kind, tolerance, value, jobs_tried] = *result.cause;
  Rounded rounded = rounded_columns(result.terms.tolerance, tolerance);
  LikelyCause cause;
  std::string remedy = "convert the column";
  const auto say = [&](std::string_view name, const std::string& story,
                       const std::string& option = "") {
    if (!option.empty()) {
      rounded.options.insert(rounded.options.begin(), option);
    }
    cause = {name, story, joined(rounded.options, " ")};
  };
  switch (kind) {
    case CauseKind::rounding:
      say("rounding", "the " + joined(rounded.columns, " and the ") + " were rounded" +
                          (value.is_zero() ? ""
                                           : (rounded.columns.size() > 1 ? ", the payments" : "") +
                                                 (" to multiples of " + readable(value))));
      break;
    case CauseKind::per_unit_payments:
      say("per-unit-payments", "the payments are prices per unit, and not totals",
          "--payments per-unit");
      break;
    case CauseKind::other_demand:
      if (has_only_buyers(result)) {
        say("other-supply", "the supply was " + readable(value), "--supply " + exact_text(value));
      } else {
        say("other-demand", "the demand was " + readable(value), "--demand " + exact_text(value));
      }
      break;
    case CauseKind::own_demands: {
      const std::string term = has_only_buyers(result) ? "supply" : "demand";
      cause = {has_only_buyers(result) ? "own-supplies" : "own-demands",
               "each job had its own " + term + ", and the records do not state it"};
      remedy = "add a " + term + " column";
      remedy += rounded.options.empty() ? "" : ", give " + joined(rounded.options, " ") + ',';
      break;
    }
    case CauseKind::other_ceiling:
      say("other-ceiling", "the ceiling was " + readable(value), "--ceiling " + exact_text(value));
      break;
    case CauseKind::whole_tasks:
      say("whole-tasks", "jobs were split into " + readable(value) + " whole tasks",
          "--tasks " + exact_text(value));
      break;
    case CauseKind::other_schedule:
      say("other-schedule",
          fmt::format("the wrong --explore-first. The audit took it to be {}, but the jobs fit {}",
                      result.terms.explore_first, exact_text(value)),
          "--explore-first " + exact_text(value));
      break;
    case CauseKind::late_outcomes:
      say("late-outcomes",
          "outcomes were entered up to " + readable(value) + (value == 1 ? " job" : " jobs") +
              " late, so capacities were set without the latest ones",
          "--outcome-delay " + exact_text(value));
      break;
    case CauseKind::payments_scaled:
      cause = {"payment-units", value < 0 ? "the payments are written as negative amounts"
                                          : "the payments are in cents, and the bids are not"};
      break;
    case CauseKind::shares_scaled:
      cause = {"share-units",
               "the shares are written as parts of the job, and not in the units of the demand"};
      break;
    case CauseKind::winners_only:
      return LikelyCause{"winners-only",
                         "Likely cause: the ledger lists only winners. No job has a loser, and "
                         "every finding is a payment between the bid and what "
                         "would be due if nobody else had bid. Ask for the losing bids, since they "
                         "set the payments."};
  }
  // A cause that was found on the whole ledger has no sample to speak of.
  const std::string sample =
      jobs_tried == 0
          ? ""
          : fmt::format(" That leaves no finding in {} with findings that {} tried.",
                        jobs_tried == 1 ? "the one job" : "the " + counted(jobs_tried, "job"),
                        jobs_tried == 1 ? "was" : "were");
  cause.message = fmt::format(
      "Likely cause: {}.{} If the operator confirms it, {}.", cause.message, sample,
      cause.options.empty() ? remedy + " and audit again" : "audit again with " + cause.options);
  if (result.findings_after_advice > 0) {
    cause.message += fmt::format(" It does not explain everything: the whole ledger then has {}.",
                                 counted(result.findings_after_advice, "finding"));
  }
  return cause;
}

}  // namespace tducb::cli
