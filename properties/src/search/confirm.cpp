#include "search/confirm.hpp"

#include <rapidcheck.h>

#include <algorithm>

#include "lies/sweep.hpp"
#include "search/numbers.hpp"
#include "search/shrink.hpp"

namespace tducb::checker {
namespace {

/// A subject that tosses a coin for each answer repeats two of them this often with a chance of
/// 2^-38.
constexpr int askings = 20;

/// An attempt at shrinking costs its number of offers, and something for being asked at all.
constexpr std::size_t shrinking_budget = 40'000;
constexpr std::size_t cost_of_asking = 15;

}  // namespace

Ruling confirm(const Setup& setup, const Law& law, const Witness& witness) {
  Ruling first = judge(setup, law, witness);
  const Allowance allowance(setup.subject.traits(), witness.truth);
  const Rational& noise = law.counts_money ? allowance.money : allowance.share;
  bool varied = false;
  for (int asked = 1; asked < askings && !setup.subject.traits().deterministic; ++asked) {
    const Ruling again = judge(setup, law, witness);
    if (again.verdict != first.verdict ||
        (first.counterexample &&
         abs(again.counterexample->amount - first.counterexample->amount) > noise)) {
      return {.doubt = std::string(differing_answers)};
    }
    varied = varied ||
             (first.counterexample && again.counterexample->answer != first.counterexample->answer);
  }
  if (varied) {
    first.counterexample->explanation +=
        ". Its answers differed when asked again, but each showed this same violation";
  }
  return first;
}

Counterexample simplest(const Setup& setup, const Law& law, Counterexample confirmed,
                        const std::function<bool()>& stop) {
  Witness start = confirmed.witness;
  start.focus.reset();  // The breach may move to another bidder.
  // The subject saw the plan's fixed terms as its own kind of number.
  const Plan seen = fitted(setup.plan, setup.subject.traits().numbers);
  const auto allowed = [&](const Witness& candidate) {
    return is_allowed({setup.market, seen, setup.subject}, law, candidate);
  };
  std::size_t spent = 0;
  const auto still_fails = [&](const Witness& candidate) {
    spent += candidate.truth.bids.size() + cost_of_asking;
    return spent <= shrinking_budget && !stop() &&
           judge(setup, law, candidate).verdict == Verdict::violation;
  };
  const Witness shrunk =
      rc::shrinkable::findLocalMin(shrinkable(start, allowed), still_fails).first;
  return confirm(setup, law, shrunk).counterexample.value_or(std::move(confirmed));
}

void draw_utility(const Setup& setup, Counterexample& found, const std::function<bool()>& stop) {
  const Witness& witness = found.witness;
  const std::optional<std::size_t> bidder = witness.focus.value().bidder;
  if (!bidder) {
    return;
  }
  Draw draw{rc::Random()};
  std::vector<Probe> probes = sweep(setup, witness.truth, *bidder, draw, stop).probes;
  if (found.other_answer) {
    probes.push_back({witness.lie->bids[*bidder], found.other_answer->allocation[*bidder],
                      found.other_answer->payments[*bidder]});
    std::ranges::stable_sort(probes, {}, &Probe::bid);
  }
  for (const Probe& probe : probes) {
    found.utility.push_back(
        {reference::to_double(probe.bid),
         reference::to_double(probe.payment - witness.truth.bids[*bidder] * probe.share)});
  }
}

}  // namespace tducb::checker
