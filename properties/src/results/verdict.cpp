// A pass needs evidence. Finding nothing is not enough.
#include "results/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "basics/words.hpp"
#include "laws/table.hpp"
#include "search/chance/chance.hpp"

namespace tducb::checker {
namespace {

/// A search that was cut off must have finished this many cases, or this many runs of jobs.
constexpr std::uint64_t enough_cases = 20;
constexpr std::uint64_t enough_runs = 3;

Doubt why_nothing_was_checked(const Report& report) {
  if (report.cut_off && report.cases < enough_cases) {
    return {Doubt::Kind::no_case_in_time};
  }
  return {report.cases == 0 ? Doubt::Kind::no_case : Doubt::Kind::nothing_to_try};
}

/// A law that is judged on means needs them to be precise.
Doubt lack_of_power(const LawResult& result, const Report& report) {
  const Law& law = *law_named(result.law);
  // Only lies and sweeps take means. A law of one outcome follows up each single answer instead.
  if (!report.chance || law.judged != Judged::on_means || result.evidence.sweeps == 0 ||
      (result.evidence.runs > 0 && !law.is_gain)) {
    return {};
  }
  const Chance& chance = *report.chance;
  const double visible = smallest_visible_gain(chance);
  if (visible < tuning::gain_to_see) {
    return {};
  }
  constexpr std::uint64_t deepest =
      (tuning::mean_work << unsigned{tuning::most_doublings}) / tuning::least_mean_offers;
  const bool more_would_do =
      chance.least_provable < tuning::gain_to_see && !chance.hidden_in_runs &&
      2 * draws_to_see(chance, tuning::gain_to_see) < static_cast<double>(deepest);
  return {!more_would_do   ? Doubt::Kind::noisy
          : report.cut_off ? Doubt::Kind::noisy_for_the_time
                           : Doubt::Kind::noisy_for_the_cases,
          visible >= 1 ? "the whole"
                       : reference::to_readable(approximately(100 * visible, 2)) + "% of the"};
}

Doubt lack_of_evidence(const LawResult& result, const Report& report) {
  using enum Doubt::Kind;
  const Evidence& evidence = result.evidence;
  if (report.failed_fast) {
    return {failed_fast};
  }
  if (is_mostly_left_out(report)) {
    return {.kind = report.errors.requests > report.skips.requests ? mostly_failed : mostly_skipped,
            .advice = report.ranks ? "have it answer the request that is shown, or give only "
                                     "auctions and a --floor and --ceiling that it takes"
                                   : ""};
  }
  if (report.unfinished.auctions > 0) {
    return {own_auctions_left};
  }
  if (result.checks == 0) {
    return why_nothing_was_checked(report);
  }
  const std::uint64_t enough = evidence.runs > 0 ? enough_runs : enough_cases;
  if (report.cut_off && result.cases < enough) {
    return {too_few_cases, counted(result.cases, "finished case") + ", and a pass needs " +
                               std::to_string(enough)};
  }
  if (report.skipped_own) {
    return {own_auctions_left};
  }
  if (report.memory_pending) {
    return {memory_not_compared};
  }
  if (evidence.auctions == 0) {
    return {};
  }
  if (evidence.traded == 0) {
    return {no_trade};
  }
  if (evidence.contested == 0) {
    const auto& [cause, advice] = report.market->about().uncontested;
    return {no_competition, std::string(cause), std::string(advice)};
  }
  if (evidence.resolved == 0) {
    return {vast_tolerance};
  }
  if (law_named(result.law)->needs_learning && evidence.watched > 0 && evidence.learnt == 0) {
    return {nothing_learnt};
  }
  return lack_of_power(result, report);
}

}  // namespace

bool is_mostly_left_out(const Report& report) {
  return 2 * (report.skips.cases + report.errors.cases) > report.cases ||
         2 * (report.skips.requests + report.errors.requests) > report.queries;
}

Doubt doubt_of(const LawResult& result, const Report& report) {
  if (result.doubt || result.counterexample) {
    return result.doubt;
  }
  if (report.memory) {
    return {Doubt::Kind::remembers};
  }
  if (!report.has_evidence || report.failure || report.interrupted) {
    return {};
  }
  return result.recorded_lack ? *result.recorded_lack : lack_of_evidence(result, report);
}

Verdict verdict(const LawResult& result, const Report& report) {
  if (result.counterexample) {
    return Verdict::violation;
  }
  return result.checks > 0 && !doubt_of(result, report) && !report.failure && !report.interrupted
             ? Verdict::pass
             : Verdict::inconclusive;
}

Verdict worse(Verdict a, Verdict b) {
  return a == Verdict::pass || b == Verdict::violation ? b : a;
}

Size largest_of(const LawResult& result) {
  const Size shown{result.counterexample->amount, result.counterexample->scale};
  return result.largest && result.largest->fraction() > shown.fraction() ? *result.largest : shown;
}

ViolationKind violation_kind(const Report& report) {
  const auto all_violations = [&](const auto& test) {
    return std::ranges::all_of(report.laws, [&](const LawResult& result) {
      return !result.counterexample || test(*result.counterexample);
    });
  };
  if (!report.has_evidence) {
    return ViolationKind::plain;
  }
  if (report.remedy && report.remedy->verdict == Verdict::pass && report.remedy->is_tolerance) {
    return ViolationKind::rounding;
  }
  if (report.market->about().has_reference && all_violations([](const Counterexample& found) {
        return law_named(found.law)->is_about_td_ucb && !found.compares_programs;
      })) {
    return ViolationKind::only_differs;
  }
  return all_violations([](const Counterexample& found) { return found.draws > 0; })
             ? ViolationKind::in_expectation
             : ViolationKind::plain;
}

Verdict verdict(const Report& report) {
  Verdict whole = report.laws.empty() ? Verdict::inconclusive : Verdict::pass;
  for (const LawResult& result : report.laws) {
    whole = worse(whole, verdict(result, report));
  }
  const bool lacks_proof = report.proof && report.proof->status != Proof::Status::proved;
  return lacks_proof ? worse(whole, Verdict::inconclusive) : whole;
}

}  // namespace tducb::checker

namespace tducb::properties {

std::string_view name(Verdict verdict) {
  if (verdict == Verdict::pass) {
    return "pass";
  }
  return verdict == Verdict::violation ? "violation" : "inconclusive";
}

}  // namespace tducb::properties
