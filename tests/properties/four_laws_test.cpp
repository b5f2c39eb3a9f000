// TD-UCB's four laws as RapidCheck properties, over generated bids and misreports, on both engines.
// Each prints how its cases were distributed.
//
// To see one fail, name a flawed mechanism to take the fast engine's place:
//
//     TDUCB_SPECIMEN=uniform-price build/tests/properties/test_properties --gtest_filter='TdUcb.*'
//
// RapidCheck then prints a shrunk auction, and a value of RC_PARAMS that brings it back.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "tducb/fast/clearing.hpp"
#include "tducb/properties/generators.hpp"
#include "tducb/properties/specimens.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::properties {
namespace {

using reference::from_double;
using reference::to_double;

// Seeded, unless whoever runs the tests asks RapidCheck for something else.
[[maybe_unused]] const int seeded = setenv("RC_PARAMS", "seed=1 max_success=300", 0);

std::vector<double> as_doubles(const std::vector<Rational>& values) {
  std::vector<double> doubles(values.size());
  std::ranges::transform(values, doubles.begin(), [](const Rational& x) { return to_double(x); });
  return doubles;
}

std::vector<Rational> as_rationals(const std::vector<double>& doubles) {
  std::vector<Rational> values(doubles.size());
  std::ranges::transform(doubles, values.begin(), from_double);
  return values;
}

/// The nearest auction whose numbers are all doubles, which is the one that the fast engine clears.
Auction in_doubles(const Auction& auction) { return as_given_to(*fast_engine(), auction); }

/// The fast engine's outcome, as exact numbers.
Outcome fast_outcome(const Auction& auction) {
  if (const char* name = std::getenv("TDUCB_SPECIMEN")) {
    const auto specimen = std::ranges::find(specimens(), name, &Specimen::name);
    RC_ASSERT(specimen != specimens().end());
    return specimen->make()->answer(auction).outcome.value();
  }
  const std::vector<double> bids = as_doubles(auction.bids);
  const std::vector<double> capacities = as_doubles(auction.capacities);
  std::vector<double> shares(bids.size());
  std::vector<double> payments(bids.size());
  fast::Workspace workspace;
  fast::clear({to_double(auction.demand), to_double(auction.floor), to_double(auction.ceiling),
               bids, capacities},
              shares, payments, workspace);
  return {as_rationals(shares), as_rationals(payments)};
}

// What the fast engine documents of its rounding. The reference is allowed none.
Rational share_error(const Auction& job) { return from_double(fast::share_error) * job.demand; }
Rational payment_error(const Auction& job) {
  return from_double(fast::payment_error) * job.ceiling * job.demand;
}

/// What a worker earns from an outcome, when its true cost is its bid in `truth`.
Rational utility(const Auction& truth, const Outcome& outcome, std::size_t worker) {
  return outcome.payments[worker] - truth.bids[worker] * outcome.allocation[worker];
}

Rational covered(const Outcome& outcome) {
  return std::accumulate(outcome.allocation.begin(), outcome.allocation.end(), Rational(0));
}

/// Tags the case with the awkward kinds of auction that it is of.
void tag(const Auction& auction) {
  for (const Kind& kind : kinds_of(auction)) {
    if (kind.name == "shortfall" || kind.name == "exact cover" ||
        kind.name == "tie at the margin" || kind.name == "doubles pick other winners") {
      RC_CLASSIFY(kind.present, std::string(kind.name));
    }
  }
}

const Domain some_workers{.max_workers = 12};

RC_GTEST_PROP(TdUcb, NoWorkerGainsByMisreportingItsCost, ()) {
  const Auction costs = *auctions(some_workers).as("the true costs");
  const auto [liar, false_bid] = *misreports(costs).as("the misreport");
  Auction bids = costs;
  bids.bids[liar] = false_bid;

  const Outcome honest = reference::clear(costs);
  const Outcome lying = reference::clear(bids);
  RC_CLASSIFY(lying.allocation[liar] > honest.allocation[liar], "the lie wins more");
  RC_CLASSIFY(lying.allocation[liar] < honest.allocation[liar], "the lie wins less");
  RC_CLASSIFY(lying.allocation[liar] == honest.allocation[liar], "the lie wins the same");
  RC_ASSERT(utility(costs, lying, liar) <= utility(costs, honest, liar));

  // Each of the two outcomes may be out, in its payment and in its share.
  const Auction rounded = in_doubles(costs);
  const Rational allowed = 2 * (payment_error(rounded) + rounded.ceiling * share_error(rounded));
  const Rational gain = utility(rounded, fast_outcome(in_doubles(bids)), liar) -
                        utility(rounded, fast_outcome(rounded), liar);
  RC_ASSERT(gain <= allowed);
}

RC_GTEST_PROP(TdUcb, ATruthfulWorkerNeverLoses, ()) {
  const Auction costs = *auctions(some_workers).as("the true costs");
  tag(costs);
  const Auction rounded = in_doubles(costs);
  const Outcome exact = reference::clear(costs);
  const Outcome fast = fast_outcome(rounded);
  for (std::size_t worker = 0; worker < costs.bids.size(); ++worker) {
    RC_ASSERT(utility(costs, exact, worker) >= 0);
    RC_ASSERT(utility(rounded, fast, worker) >= 0);
  }
}

RC_GTEST_PROP(TdUcb, SharesFitTheirCapacitiesAndCoverWhatCanBeCovered, ()) {
  const Auction job = *auctions().as("the auction");
  tag(job);
  const Auction rounded = in_doubles(job);
  const Outcome exact = reference::clear(job);
  const Outcome fast = fast_outcome(rounded);
  for (std::size_t worker = 0; worker < job.bids.size(); ++worker) {
    RC_ASSERT(exact.allocation[worker] >= 0);
    RC_ASSERT(exact.allocation[worker] <= job.capacities[worker]);
    RC_ASSERT(fast.allocation[worker] >= 0);
    RC_ASSERT(fast.allocation[worker] <= rounded.capacities[worker]);
  }
  RC_ASSERT(covered(exact) == job.demand - shortfall(job));
  const Rational missing = abs(rounded.demand - shortfall(rounded) - covered(fast));
  RC_ASSERT(missing <= share_error(rounded));
}

RC_GTEST_PROP(TdUcb, EachEngineAgreesWithTheReference, ()) {
  const Auction job = *auctions().as("the auction");
  tag(job);
  // The command clears exactly by a second, quicker routine.
  RC_ASSERT(reference::clear_quickly(job) == reference::clear(job));

  const Auction rounded = in_doubles(job);
  const Outcome exact = reference::clear(rounded);
  const Outcome fast = fast_outcome(rounded);
  for (std::size_t worker = 0; worker < job.bids.size(); ++worker) {
    RC_ASSERT(fast.allocation[worker].sign() == exact.allocation[worker].sign());
    RC_ASSERT(abs(fast.allocation[worker] - exact.allocation[worker]) <= share_error(rounded));
    RC_ASSERT(abs(fast.payments[worker] - exact.payments[worker]) <= payment_error(rounded));
  }
}

}  // namespace
}  // namespace tducb::properties
