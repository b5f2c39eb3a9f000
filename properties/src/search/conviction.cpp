#include "search/conviction.hpp"

#include <rapidcheck.h>

#include <algorithm>

#include "search/judgement.hpp"
#include "search/shrinking.hpp"
#include "search/sweep.hpp"
#include "subjects/callable.hpp"

namespace tducb::properties {
namespace {

/// A subject that tosses a coin for each answer repeats two of them this often with a chance of
/// 2^-38.
constexpr int askings = 20;

/// An attempt at shrinking costs its number of workers, and something for being asked at all.
constexpr std::size_t shrinking_budget = 40'000;
constexpr std::size_t cost_of_asking = 15;

}  // namespace

Replay confirm(Law law, Subject& subject, const Witness& witness) {
  return judge_repeatedly(law, subject, witness, askings);
}

Counterexample simplest(Counterexample confirmed, Subject& subject, const Domain& domain,
                        const std::function<bool()>& stop) {
  const Law law = confirmed.law;
  Witness start = confirmed.witness;
  if (!needs_misreport(law)) {
    start.worker.reset();  // The breach may move to another worker.
  }
  std::size_t spent = 0;
  const auto still_fails = [&](const Witness& candidate) {
    spent += candidate.auction.bids.size() + cost_of_asking;
    return spent <= shrinking_budget && !stop() &&
           judge(law, subject, candidate).verdict == Verdict::violation;
  };
  const Witness shrunk =
      rc::shrinkable::findLocalMin(shrinkable(start, domain, subject.traits().numbers), still_fails)
          .first;
  return confirm(law, subject, shrunk).counterexample.value_or(std::move(confirmed));
}

void draw_utility(Counterexample& found, Subject& subject, Prices prices,
                  const std::function<bool()>& stop) {
  const Witness& witness = found.witness;
  if (!witness.worker) {
    return;
  }
  const Rational& cost = witness.auction.bids[*witness.worker];
  Draw draw{rc::Random()};
  std::vector<Probe> probes =
      sweep(subject, witness.auction, *witness.worker, prices, draw, stop).probes;
  if (found.misreport_outcome) {
    probes.push_back(
        probe_in({found.misreport_outcome}, *witness.worker, witness.misreport.value()).value());
    std::ranges::stable_sort(probes, {}, &Probe::bid);
  }
  for (const Probe& probe : probes) {
    found.utility.push_back({reference::to_double(probe.bid),
                             reference::to_double(probe.payment - cost * probe.share)});
  }
}

}  // namespace tducb::properties
