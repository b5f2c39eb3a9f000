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

std::string why_nothing_was_checked(const Report& report) {
  if (report.cut_off && report.cases < enough_cases) {
    return "nothing was checked: the search stopped before it had finished a case of this law; "
           "give it more time, or smaller auctions";
  }
  return report.cases == 0 ? "nothing was checked"
                           : "nothing was checked: no case gave this law anything to try; allow "
                             "more bidders, prices or offers, or quantities that can be divided";
}

/// A law that is judged on means needs them to be precise. Empty if they were.
std::string lack_of_power(const LawResult& result, const Report& report) {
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
  return "the answers vary so much that a gain of " +
         (visible >= 1 ? "the whole"
                       : reference::to_readable(approximately(100 * visible, 2)) + "% of the") +
         " stake could have been missed, and a pass needs less than 10%; " +
         (!more_would_do   ? ""
          : report.cut_off ? "give it more --seconds, or "
                           : "give it more --cases, or ") +
         "have the subject answer with its expected shares and payments";
}

std::string lack_of_evidence(const LawResult& result, const Report& report) {
  const Evidence& evidence = result.evidence;
  if (report.failed_fast) {
    return "cut short by --fail-fast, after another law was violated; leave that out to check this "
           "one";
  }
  if (is_mostly_left_out(report)) {
    return std::string("most requests were ") +
           (report.errors.requests > report.skips.requests
                ? "left out, since the subject failed on them"
                : "skipped by the subject") +
           "; narrow the search to the auctions that it takes";
  }
  if (result.checks == 0) {
    return why_nothing_was_checked(report);
  }
  const std::uint64_t enough = evidence.runs > 0 ? enough_runs : enough_cases;
  if (report.cut_off && result.cases < enough) {
    return "too little evidence: the search stopped after " +
           counted(result.cases, "finished case") + ", and a pass needs " + std::to_string(enough) +
           "; give it more --seconds or --processes, or smaller auctions";
  }
  if (report.skipped_own) {
    return "the search stopped before each of the given auctions was checked; give it more "
           "--seconds";
  }
  if (report.memory_pending) {
    return "the search stopped before it had compared a fresh process with a used one, so a memory "
           "of earlier questions could hide a flaw; give it more --seconds";
  }
  if (evidence.auctions == 0) {
    return {};
  }
  if (evidence.traded == 0) {
    return "nobody was ever allocated anything, which most often means a broken adapter; check its "
           "replies, and that the options allow a trade";
  }
  if (evidence.contested == 0) {
    return std::string(report.market->about().uncontested);
  }
  if (evidence.resolved == 0) {
    return "the tolerance was as large as all the money at stake, so nothing could fail; lower it, "
           "or raise the ceiling";
  }
  if (law_named(result.law)->needs_learning && evidence.watched > 0 && evidence.learnt == 0) {
    return "no index ever moved, so nothing was learnt and no lie could exploit that; give a "
           "longer --horizon";
  }
  return lack_of_power(result, report);
}

}  // namespace

bool is_mostly_left_out(const Report& report) {
  return 2 * (report.skips.cases + report.errors.cases) > report.cases ||
         2 * (report.skips.requests + report.errors.requests) > report.queries;
}

std::string doubt_of(const LawResult& result, const Report& report) {
  if (!result.doubt.empty() || result.counterexample) {
    return result.doubt;
  }
  if (report.memory) {
    return "the subject's answer depends on the question before, so its answers cannot be "
           "compared; make it forget between requests";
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
  return result.checks > 0 && doubt_of(result, report).empty() && !report.failure &&
                 !report.interrupted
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
  if (report.remedy && report.remedy->verdict == Verdict::pass &&
      report.remedy->words.front().ends_with("tolerance")) {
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
  return whole;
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
