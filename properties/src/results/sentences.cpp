// A report in words.
#include <algorithm>
#include <cctype>
#include <cmath>

#include "basics/numbers.hpp"
#include "laws/table.hpp"
#include "results/proof.hpp"
#include "results/set_aside.hpp"
#include "results/verdict.hpp"
#include "search/chance/chance.hpp"
#include "search/confirming/confirm.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

using reference::Rounding;
using reference::to_readable;

std::string percentage(const Rational& part) { return to_readable(100 * part, 2) + '%'; }

/// An end of a range, short: "400", "0.001", "1.4e12".
std::string about(const Rational& value, Rounding rounding) {
  if (value.is_zero() || (is_whole(value) && abs(value) < 1'000'000)) {
    return to_readable(value);
  }
  const Rational near = rounded(value, rounding == Rounding::nearest ? 6 : 2, rounding);
  const int size = decade(near);
  return size >= -4 && size < 6 ? to_readable(near)
                                : to_readable(near / power(10, size)) + 'e' + std::to_string(size);
}

std::string headline_of_violation(const Report& report) {
  switch (violation_kind(report)) {
    case ViolationKind::rounding:
      return "violation. The largest gain or error found is of the size of rounding; if that is "
             "its cause, " +
             spaced(report.remedy->words) + " allows it.";
    case ViolationKind::only_differs: {
      const bool is_truthful = std::ranges::any_of(report.laws, [&](const LawResult& result) {
        return law_named(result.law)->is_gain && verdict(result, report) == Verdict::pass;
      });
      return std::string(
                 is_truthful
                     ? "violation, but no lie was found: the subject only differs from TD-UCB"
                     : "violation: the subject differs from TD-UCB, which is no sign of a "
                       "profitable lie") +
             ". To check only truthfulness, give --properties dsic,ir,monotonicity.";
    }
    case ViolationKind::in_expectation:
      return "violation, in expectation.";
    case ViolationKind::plain:
      break;
  }
  return "violation.";
}

std::string describe_chance(const Report& report) {
  const Chance& chance = *report.chance;
  std::string text =
      chance.varied ? "The subject's answers to one question vary, so it was judged in expectation."
                    : "The subject was judged in expectation, over seeds.";
  if (chance.least_provable == 0) {
    return text + " No truthful bidder's utility varied, as when only ties are broken at random.";
  }
  text +=
      " An honest one is accused with a chance of at most 1e-6 in the whole run, if no payment is "
      "over twice the stake (ceiling times quantity), "
      "or twice one that comes at least once in " +
      grouped(static_cast<std::uint64_t>(rarest_payment)) + " answers.";
  return verdict(report) == Verdict::violation
             ? text
             : text + " The smallest gain that the search could have seen is about " +
                   percentage(approximately(smallest_visible_gain(chance), 2)) + " of the stake.";
}

}  // namespace

std::string caveat(const Report& report) {
  const Counterexample* best = nullptr;
  for (const LawResult& result : report.laws) {
    if (const std::optional<Counterexample>& found = result.counterexample) {
      if (!found->few_repeats) {
        return {};
      }
      best = best == nullptr || found->few_repeats > best->few_repeats ? &*found : best;
    }
  }
  return best == nullptr ? "" : ' ' + describe_few_repeats(*best) + '.';
}

std::string bare_headline(const Report& report) {
  const Verdict judged = verdict(report);
  if (judged == Verdict::pass) {
    return report.chance ? "pass, in expectation." : "pass.";
  }
  if (judged == Verdict::violation) {
    return headline_of_violation(report) + caveat(report);
  }
  for (const LawResult& result : report.laws) {
    if (const Doubt doubt = doubt_of(result, report)) {
      return "inconclusive: " + describe(doubt) + '.';
    }
  }
  if (report.proof && report.proof->status == Proof::Status::undecided && !report.failure) {
    return "inconclusive: the proof is undecided.";
  }
  return report.went_on
             ? "inconclusive: the subject failed on " +
                   counted(std::max<std::uint64_t>(report.errors.requests, 1), "request") + '.'
             : "inconclusive.";
}

std::string describe_fit(const Report& report) {
  const std::vector<std::string> words = fitted_options(report);
  return !report.fitted ? ""
         : words.empty()
             ? (verdict(report) == Verdict::violation ? "" : " The fit narrowed nothing.")
             : " Fitted with " + spaced(words) + '.';
}

std::string headline(const Report& report) { return bare_headline(report) + describe_fit(report); }

std::string describe_findings(const Report& report) {
  std::vector<std::string> broken;
  for (const LawResult& result : report.laws) {
    if (result.counterexample) {
      broken.push_back(result.law);
    }
  }
  std::string text =
      broken.empty() ? "no violation"
                     : (broken.size() > 1 ? "violations of " : "a violation of ") + listed(broken);
  const std::string joint = broken.empty() ? ", but " : "; and ";
  if (report.failure) {
    // A program that crashes has its last word on standard error.
    std::string last = report.failure->error_output;
    last.erase(last.find_last_not_of(" \r\n") + 1);
    last = last.empty() ? "" : excerpt(last.substr(last.rfind('\n') + 1));
    return text + joint + report.failure->cause +
           (report.failure->cause.ends_with(last) ? "" : ", and last wrote " + last) + '.';
  }
  if (report.memory) {
    return text + joint + "the subject remembers earlier questions.";
  }
  if (broken.empty() && report.proof && report.proof->status == Proof::Status::undecided) {
    return text + ", but no proof either.";
  }
  return text + (verdict(report) != Verdict::inconclusive ? "."
                 : report.interrupted                     ? ", before the interruption."
                                                          : ", but that means little.");
}

std::string next_step(const Report& report) {
  if (report.remedy) {
    return report.remedy->advice;
  }
  if (verdict(report) == Verdict::violation) {
    return "Check the counterexample below by hand. It consists of real answers.";
  }
  if (report.failure) {
    if (report.went_on && report.errors.cases == report.cases) {
      return std::string("It answered no request. Mend it for the one that is shown") +
             (report.ranks ? "." : ", or give auctions of your own with --auctions.");
    }
    return "Mend the subject for the request that is shown, or have it skip what it is not "
           "meant for.";
  }
  for (const LawResult& result : report.laws) {
    if (std::string advice = advice_on(doubt_of(result, report)); !advice.empty()) {
      advice[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(advice[0])));
      return advice + '.';
    }
  }
  return {};
}

std::string describe_evidence(const Report& report) {
  std::string text = (report.questions.is_exact() ? "" : "up to ") +
                     counted(report.questions.count(), "distinct question");
  text += report.runs > 0 ? ", " + counted(report.runs, "run") + " of jobs" : "";
  return report.sweeps == 0 ? text
                            : text + ", " + counted(report.sweeps, "finished sweep") + ", and " +
                                  grouped(report.moved) + " in which the share moved with the bid";
}

std::string summary(const LawResult& result, const Report& report) {
  if (result.counterexample) {
    return result.counterexample->explanation;
  }
  if (const Doubt doubt = doubt_of(result, report); doubt || result.checks == 0) {
    return describe(doubt ? doubt : Doubt{Doubt::Kind::no_case});
  }
  const Evidence& evidence = result.evidence;
  std::string text = "no violation in ";
  if (!report.has_evidence) {
    text += std::to_string(result.checks) + " checks";
  } else if (evidence.sweeps > 0) {
    text +=
        counted(evidence.sweeps, "sweep") + " (the share moved in " + grouped(evidence.moved) + ')';
  } else {
    text += evidence.auctions > 0
                ? counted(evidence.auctions, evidence.runs > 0 ? "run" : "auction")
                : counted(result.history_steps, "job");
  }
  if (report.failure || report.interrupted) {
    text += !report.failure  ? " before the interruption"
            : report.went_on ? " that the subject answered"
                             : " before the subject failed";
  }
  if (law_named(result.law)->is_gain && (!report.chance || report.chance->least_provable <= 0)) {
    text += "; largest gain seen " + to_readable(result.largest_gain, 2);
    text += result.largest_gain == 0 ? ""
            : report.has_evidence    ? " of the stake"
                                     : " of ceiling times demand";
  }
  return text;
}

std::string describe_size(const LawResult& result, const Report& report) {
  const Law& law = *law_named(result.law);
  if (!result.counterexample || !report.has_evidence || law.judged == Judged::by_frequency ||
      (result.counterexample->history && !result.largest)) {
    return {};
  }
  const Size size = largest_of(result);
  std::string text =
      std::string("The largest ") + (law.is_gain ? "gain" : "error") + " found is " +
      (size.fraction() > 1 ? "more than the whole" : percentage(size.fraction()) + " of the") +
      (law.counts_money ? " stake: " : " quantity: ") + to_readable(size.amount, 6) +
      (size.fraction() > 1 ? " against " : " of ") + to_readable(size.scale, 6);
  if (const Rational most =
          std::max(result.dearest.value_or(size).amount, result.counterexample->amount);
      most > size.amount) {
    text += ". The largest amount, in any auction, is " + to_readable(most, 6);
  }

  return text;
}

std::vector<Warning> warnings(const Report& report) {
  std::vector<Warning> lines;
  lines.reserve(report.input_warnings.size());
  for (const std::string& message : report.input_warnings) {
    lines.push_back({"input", message});
  }
  const auto any_law = [&](const auto& test) { return std::ranges::any_of(report.laws, test); };
  if (report.sweeps > 0 && report.moved == 0 && verdict(report) == Verdict::pass &&
      any_law([](const LawResult& r) { return r.evidence.traded > 0; })) {
    lines.push_back({"shares-ignore-bids",
                     "No share ever moved with a bid. That suits a rule that ignores the bids; any "
                     "other has not been put to the test."});
  }
  if (any_law([](const LawResult& r) {
        return r.evidence.runs > 0 && r.evidence.watched == 0 && r.evidence.learnt == 0;
      })) {
    lines.push_back({"no-learning",
                     "The shares never changed from job to job, so the subject showed no sign of "
                     "learning. If it should, give a longer --horizon."});
  }
  for (const auto& [found, excuse] : report.set_aside) {
    if (excuse.kind == Excuse::Kind::no_answer) {
      lines.push_back(
          {"bid-decides-answer",
           "A bidder's own bid decides whether the subject answers. If no answer means no trade, a "
           "lie pays: " +
               found.explanation +
               ". Have the subject decline such a request, and the search will judge it."});
    }
  }
  if (report.crashed_often) {
    lines.push_back(
        {"crashes",
         "The subject crashed so often that the search ended early. Have it catch its errors and "
         "reply \"failed\", as python3 -m tducb does, and it need not be restarted."});
  }
  if (report.coarse) {
    lines.push_back({"coarse",
                     "The subject is slow for the time given, so sweeps were coarse. A flaw in a "
                     "narrow band of bids could be missed."});
  }
  if (report.skipped_own && !report.failed_fast) {
    lines.push_back({"unranked", "The search stopped before all the given auctions were ranked."});
  }
  return lines;
}

std::vector<std::string> describe_scope(const Report& report) {
  std::vector<std::string> lines;
  if (report.averages.auctions > 0) {
    lines.push_back(describe_averages(report.averages, *report.market));
  }
  if (const auto& [auctions, bidders, swept] = report.unfinished; auctions > 0) {
    lines.push_back(
        "The search stopped partway through " + counted(auctions, "given auction") +
        ". The bids there were checked as they stand, and other prices were tried for " +
        grouped(swept) + " of the " + counted(bidders, "bidder") + '.');
  }
  if (report.chance && !report.memory) {
    lines.push_back(describe_chance(report));
  }
  if (report.too_large > 0) {
    lines.push_back("Left out: " + counted(report.too_large, "case") +
                    " beyond the usual sizes, on which the subject was slow or failed.");
  }
  if (report.skips.requests > 0) {
    lines.push_back("The subject skipped " + grouped(report.skips.requests) + " of " +
                    counted(report.queries, "request") + ", as outside its domain.");
  }
  if (report.errors.requests > 0) {
    lines.push_back("The subject failed on " + grouped(report.errors.requests) + " of " +
                    counted(report.queries, "request") + ", which were left out.");
  }
  for (const SetAside& entry : report.set_aside) {
    lines.push_back(describe(entry));
  }
  for (const std::string& note : report.input_notes) {
    lines.push_back("Note: " + note);
  }
  std::vector<std::string> ranges;
  ranges.reserve(report.ranges.size());
  for (const auto& [name, range] : report.ranges) {
    ranges.push_back(
        name + ' ' +
        about(range.least, range.least == range.most ? Rounding::nearest : Rounding::down) +
        (range.least == range.most ? "" : " to " + about(range.most, Rounding::up)));
  }
  if (!ranges.empty()) {
    lines.push_back("Searched: " + listed(ranges, ", ") + '.');
  }
  if (!report.unchecked.empty()) {
    lines.push_back("Not checked: " + listed(report.unchecked, ", ") + '.');
  }
  if (report.memory_unchecked && !report.memory) {
    lines.emplace_back(
        "The subject could not be started afresh, so a memory such as a cache was not checked "
        "for.");
  }
  return lines;
}

std::string describe(const Memory& memory) {
  return "The subject's answer depends on the question before.\nAsked       " + memory.question +
         "\nafter       " + memory.before + "\nit answers  " + memory.answer_after +
         "\nand else    " + memory.answer_otherwise;
}

std::string summary(const Report& report) {
  std::string text = report.remedy ? report.remedy->advice + '\n' : "";
  text += report.has_evidence ? "Evidence: " + describe_evidence(report) + ".\n" : "";
  for (const LawResult& result : report.laws) {
    text += result.law + ": " + summary(result, report) + '\n';
    if (const std::optional<Counterexample>& found = result.counterexample) {
      text += "  " + found->market->in_brief(found->witness.truth) + '\n';
      for (const std::string& note : found->notes) {
        text += "  " + note + '\n';
      }
    }
  }
  if (report.failure) {
    text += report.failure->cause + "\n  on " + report.failure->request + '\n';
  }
  text += report.memory ? describe(*report.memory) + '\n' : "";
  for (const Warning& warning : warnings(report)) {
    text += "Warning: " + warning.message + '\n';
  }
  for (const std::string& line : describe_scope(report)) {
    text += line + '\n';
  }
  text += report.proof ? describe(*report.proof) + '\n' : "";
  return report.has_evidence ? text + "Verdict: " + headline(report) + '\n' : text;
}

}  // namespace tducb::checker
