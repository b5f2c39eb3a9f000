// What a report comes to.
#include <algorithm>
#include <tuple>

#include "tducb/properties/verify.hpp"

namespace tducb::properties {
namespace {

/// One job is easier to check by hand than a history. Beyond that, the earlier case is kept, so the
/// choice does not depend on how the cases were split.
bool is_preferred(const Counterexample& a, const Counterexample& b) {
  return std::tuple(a.scenario.has_value(), a.case_index) <
         std::tuple(b.scenario.has_value(), b.case_index);
}

std::string listed(const std::vector<Rational>& values) {
  std::string text;
  for (const Rational& value : values) {
    (text += text.empty() ? "" : ", ") += reference::to_readable(value, 17);
  }
  return text;
}

}  // namespace

Report merge(Report report, const Report& other) {
  if (!std::ranges::equal(report.laws, other.laws, {}, &LawResult::law, &LawResult::law)) {
    throw reference::InvalidInput("reports on different laws cannot be merged");
  }
  for (std::size_t place = 0; place < report.laws.size(); ++place) {
    LawResult& result = report.laws[place];
    const LawResult& more = other.laws[place];
    result.cases += more.cases;
    result.checks += more.checks;
    result.history_steps += more.history_steps;
    result.largest_gain = std::max(result.largest_gain, more.largest_gain);
    result.doubt = std::max(result.doubt, more.doubt);
    if (more.counterexample &&
        (!result.counterexample || is_preferred(*more.counterexample, *result.counterexample))) {
      result.counterexample = more.counterexample;
    }
  }
  for (const auto& [kind, count] : other.kinds) {
    report.kinds[kind] += count;
  }
  report.cases += other.cases;
  report.queries += other.queries;
  report.declined += other.declined;
  report.failure = report.failure ? report.failure : other.failure;
  report.interrupted = report.interrupted || other.interrupted;
  return report;
}

Verdict verdict(const LawResult& result, const Report& report) {
  if (result.counterexample) {
    return Verdict::violation;
  }
  return result.checks > 0 && result.doubt.empty() && !report.failure && !report.interrupted
             ? Verdict::pass
             : Verdict::inconclusive;
}

Verdict verdict(const Report& report) {
  const auto any = [&](Verdict wanted) {
    return std::ranges::any_of(
        report.laws, [&](const LawResult& result) { return verdict(result, report) == wanted; });
  };
  if (any(Verdict::violation)) {
    return Verdict::violation;
  }
  return report.laws.empty() || any(Verdict::inconclusive) ? Verdict::inconclusive : Verdict::pass;
}

std::string summary(const LawResult& result, const Report& report) {
  if (result.counterexample) {
    return result.counterexample->explanation;
  }
  if (!result.doubt.empty()) {
    return result.doubt;
  }
  if (result.checks == 0) {
    return "nothing was checked";
  }
  std::string text = "no violation in " + std::to_string(result.checks) + " checks";
  if (report.failure || report.interrupted) {
    text += report.failure ? " before the subject failed" : " before the interruption";
  }
  if (result.law == Law::dsic || result.law == Law::horizon_dsic) {
    text += "; largest gain seen " + reference::to_readable(result.largest_gain, 2);
    text += result.largest_gain > 0 ? " of ceiling times demand" : "";
  }
  return text;
}

std::string summary(const Report& report) {
  std::string text;
  for (const LawResult& result : report.laws) {
    text += std::string(name(result.law)) + ": " + summary(result, report) + '\n';
    if (result.counterexample) {
      const Auction& auction = result.counterexample->witness.auction;
      text += "  demand " + listed({auction.demand}) + "; floor, ceiling " +
              listed({auction.floor, auction.ceiling}) + "; costs " + listed(auction.bids) +
              "; capacities " + listed(auction.capacities) + '\n';
    }
  }
  if (report.failure) {
    text += report.failure->cause + "\n  on " + report.failure->request + '\n';
  }
  return text;
}

}  // namespace tducb::properties
