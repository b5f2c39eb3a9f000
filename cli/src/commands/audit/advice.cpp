#include "commands/audit/advice.hpp"

#include <algorithm>

#include "commands/audit/wording.hpp"
#include "status.hpp"
#include "tducb/properties/detail/schedule_finder.hpp"

namespace tducb::cli {
namespace {

using properties::detail::Arithmetic;
using properties::detail::count_per_unit;
using properties::detail::InnocentCause;

/// Audits the whole ledger again, with the options that the cause advises. Nothing if the ledger
/// is refused under them.
std::optional<AuditResult> audit_as_advised(Input& input, properties::AuditTerms terms,
                                            LedgerSettings settings, const InnocentCause& cause) {
  using Kind = InnocentCause::Kind;
  if (cause.kind == Kind::late_outcomes) {
    terms.outcome_delay = numerator(cause.value).convert_to<std::uint64_t>();
  } else {
    terms.settings.reset();
    settings.with_tasks = false;
  }
  terms.tolerance = cause.tolerance;
  if (cause.kind == Kind::per_unit_payments) {
    settings.payments_are_per_unit = true;
  } else if (cause.kind == Kind::other_demand) {
    settings.demand = cause.value;
  } else if (cause.kind == Kind::other_ceiling) {
    settings.ceiling = cause.value;
  } else if (cause.kind == Kind::whole_tasks) {
    terms.tasks = numerator(cause.value).convert_to<std::uint64_t>();
  } else if (cause.kind == Kind::other_schedule) {
    terms.explore_first = numerator(cause.value).convert_to<std::uint64_t>();
  }
  if (settings.payments_are_per_unit) {
    count_per_unit(terms.tolerance);
  }
  std::optional<AuditResult> result;
  try {
    read_ledger(input, settings, [&](LedgerReader& ledger, Arithmetic arithmetic) {
      result.emplace(audit_ledger(ledger, terms, {}, arithmetic));
    });
  } catch (const Error& error) {
    if (error.status() != Exit::bad_input) {
      throw;
    }
  }
  return result;
}

/// The cause was found on a sample of the jobs at fault. Its advice is printed only if it has been
/// tried on them all, and leaves no skim.
void try_advice(Input& input, const LedgerSettings& settings, AuditResult& result) {
  const std::optional<LikelyCause> advice = likely_cause(result);
  if (!advice || advice->options.empty()) {
    return;
  }
  const std::optional<AuditResult> trial =
      audit_as_advised(input, result.terms, settings, *result.cause);
  if (!trial || trial->has_one_way_residuals() ||
      trial->summary.faulty_jobs >= result.summary.faulty_jobs) {
    result.cause.reset();
  } else {
    result.findings_after_advice = trial->findings;
  }
}

/// The --explore-first that the whole ledger fits better than the one given, if there is one.
std::optional<InnocentCause> other_schedule(Input& input, LedgerSettings settings,
                                            const AuditResult& result) {
  if (result.terms.rule != reference::Rule::td_ucb_separated || result.findings == 0) {
    return std::nullopt;
  }
  settings.with_tasks = false;
  std::optional<std::uint64_t> first;
  read_ledger(input, settings, [&](LedgerReader& ledger, Arithmetic arithmetic) {
    properties::detail::ScheduleFinder finder(result.terms, arithmetic);
    for (LedgerJob job; ledger.next(job);) {
      finder.add(job.record);
    }
    first = finder.better_value();
  });
  if (!first) {
    return std::nullopt;
  }
  return InnocentCause{InnocentCause::Kind::other_schedule, result.terms.tolerance, *first};
}

/// The least --outcome-delay under which no capacity is too high, if a short one does that.
std::optional<InnocentCause> late_outcomes(Input& input, const LedgerSettings& settings,
                                           const AuditResult& result) {
  constexpr std::uint64_t longest_tried = 16;
  if (std::ranges::find(result.laws, name(Law::pessimism), &LawRecord::name)->findings == 0 ||
      result.terms.outcome_delay >= longest_tried) {
    return std::nullopt;
  }
  properties::AuditTerms terms = result.terms;
  terms.outcome_delay = longest_tried;
  std::optional<InnocentCause> cause;
  read_ledger(input, settings, [&](LedgerReader& ledger, Arithmetic arithmetic) {
    properties::detail::JobAuditor auditor(terms, arithmetic);
    for (LedgerJob job; ledger.next(job);) {
      if (std::ranges::count(auditor.check(job.record), Law::pessimism, &properties::Finding::law) >
          0) {
        return;
      }
    }
    cause = {InnocentCause::Kind::late_outcomes, terms.tolerance, auditor.delay_needed()};
  });
  return cause;
}

}  // namespace

void settle_cause(Input& input, const LedgerSettings& settings, AuditResult& result) {
  try_advice(input, settings, result);
  if (!result.cause) {
    result.cause = other_schedule(input, settings, result);
    try_advice(input, settings, result);
    // Jobs on the wrong schedule match other rules by chance.
    if (result.cause && result.findings_after_advice == 0) {
      result.manipulable_rule.reset();
    }
  }
  if (!result.cause) {
    result.cause = late_outcomes(input, settings, result);
    try_advice(input, settings, result);
  }
}

}  // namespace tducb::cli
