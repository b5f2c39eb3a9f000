#include "search/judgement.hpp"

#include <algorithm>
#include <numeric>

#include "search/explanation.hpp"
#include "search/numbers.hpp"
#include "subjects/callable.hpp"

namespace tducb::properties {
namespace {

Replay violation(Counterexample found) { return {Verdict::violation, std::move(found)}; }

Replay judge_refusal(Counterexample found, const Tolerance& tolerance, const Answer& answer) {
  if (may_decline(found.witness.auction, tolerance)) {
    return {.doubt = "the subject declined this job, which cannot be covered"};
  }
  if (found.law != Law::feasibility) {
    return {.doubt = explain_refusal(answer.refusal)};
  }
  found.amount = found.witness.auction.demand;
  found.explanation = explain_refusal(answer.refusal);
  return violation(std::move(found));
}

Replay judge_misreport(Counterexample found, Subject& subject, const Tolerance& tolerance,
                       const Answer& answer) {
  const std::size_t worker = found.witness.worker.value();
  Auction varied = found.witness.auction;
  varied.bids.at(worker) = found.witness.misreport.value();
  const Answer other = subject.answer(varied);
  if (!other.outcome) {
    return judge_refusal(std::move(found), tolerance, other);
  }
  found.misreport_outcome = other.outcome;
  const Probe truth = probe_in(answer, worker, found.witness.auction.bids[worker]).value();
  const Probe lie = probe_in(other, worker, varied.bids[worker]).value();
  if (found.law == Law::dsic) {
    found.amount = lie.payment - truth.payment - truth.bid * (lie.share - truth.share);
    found.explanation = explain_gain(worker, truth, lie, found.amount);
    return found.amount > tolerance.gain ? violation(std::move(found)) : Replay{Verdict::pass};
  }
  const auto [low, high] = std::minmax(truth, lie, [](auto& a, auto& b) { return a.bid < b.bid; });
  found.amount = high.share - low.share;
  found.explanation = explain_rise(worker, low, high);
  return low.bid < high.bid && found.amount > tolerance.share ? violation(std::move(found))
                                                              : Replay{Verdict::pass};
}

}  // namespace

bool needs_misreport(Law law) { return law == Law::dsic || law == Law::monotonicity; }

bool may_decline(const Auction& auction, const Tolerance& tolerance) {
  const Rational supply =
      std::accumulate(auction.capacities.begin(), auction.capacities.end(), Rational(0));
  if (supply < auction.demand) {
    return true;
  }
  // Multiples of 2^-10 that stay below 2^43 add up without rounding, in any order.
  const auto is_coarse = [](const Rational& value) { return 1024 % denominator(value) == 0; };
  const bool sums_exactly = supply < power(2, 43) && is_coarse(auction.demand) &&
                            std::ranges::all_of(auction.capacities, is_coarse);
  return !sums_exactly && tolerance.share > 0 && supply - auction.demand <= tolerance.share;
}

std::vector<Breach> breaches_of(Law law, const Subject& subject, const Auction& auction,
                                const Outcome& outcome) {
  const Tolerance tolerance = scaled(subject.traits().tolerance, auction);
  switch (law) {
    case Law::ir:
      return check_ir(auction, outcome, tolerance);
    case Law::feasibility:
      return check_feasibility(auction, outcome, tolerance);
    case Law::optimality:
      return check_optimality(auction, outcome, tolerance);
    case Law::agreement:
      return check_agreement(auction, outcome, subject.expected(auction), subject.traits().matching,
                             tolerance);
    default:
      throw reference::InvalidInput(std::string(name(law)) + " is not a law of one outcome");
  }
}

Replay judge(Law law, Subject& subject, const Witness& witness) {
  const Tolerance tolerance = scaled(subject.traits().tolerance, witness.auction);
  const Answer answer = subject.answer(witness.auction);
  Counterexample found{
      .law = law, .witness = witness, .subject = subject.traits().name, .outcome = answer.outcome};
  if (!answer.outcome) {
    // Declining, where that is allowed, is all that feasibility asks.
    if (law == Law::feasibility && may_decline(witness.auction, tolerance)) {
      return {Verdict::pass};
    }
    return judge_refusal(std::move(found), tolerance, answer);
  }
  if (needs_misreport(law)) {
    return judge_misreport(std::move(found), subject, tolerance, answer);
  }
  const std::vector<Breach> breaches = breaches_of(law, subject, witness.auction, *answer.outcome);
  if (breaches.empty()) {
    return {Verdict::pass};
  }
  const Breach& breach = breaches.front();
  found.witness.worker = breach.worker;
  found.amount = abs(breach.actual - breach.expected);
  found.explanation = explain_breach(law, breach);
  return violation(std::move(found));
}

Replay judge_repeatedly(Law law, Subject& subject, const Witness& witness, int times) {
  Replay first = judge(law, subject, witness);
  const Tolerance tolerance = scaled(subject.traits().tolerance, witness.auction);
  const Rational noise =
      law == Law::feasibility || law == Law::monotonicity ? tolerance.share : tolerance.money;
  bool varied = false;
  for (int asked = 1; asked < times && !subject.traits().rule; ++asked) {
    const Replay again = judge(law, subject, witness);
    if (again.verdict != first.verdict ||
        (first.counterexample &&
         abs(again.counterexample->amount - first.counterexample->amount) > noise)) {
      return {.doubt = std::string(differing_answers)};
    }
    varied = varied || (first.counterexample &&
                        again.counterexample->outcome != first.counterexample->outcome);
  }
  if (varied) {
    first.counterexample->explanation +=
        ". Its answers differed when asked again, but each showed this same violation";
  }
  return first;
}

}  // namespace tducb::properties
