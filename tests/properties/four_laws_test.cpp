// TD-UCB's four laws as RapidCheck properties, over generated bids and misreports, on both engines.
//
// To see one fail, name a flawed mechanism to take the engines' place:
//
//     TDUCB_SPECIMEN=uniform-price build/tests/properties/test_properties --gtest_filter='TdUcb.*'
//
// RapidCheck then prints a shrunk auction, and a value of RC_PARAMS that brings it back.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "tducb/properties/generators.hpp"
#include "tducb/properties/specimens.hpp"

namespace tducb::properties {
namespace {

// Seeded, unless whoever runs the tests asks RapidCheck for something else.
[[maybe_unused]] const int seeded = setenv("RC_PARAMS", "seed=1 max_success=300", 0);

std::vector<std::unique_ptr<Subject>> engines() {
  std::vector<std::unique_ptr<Subject>> all;
  if (const char* name = std::getenv("TDUCB_SPECIMEN")) {
    const auto specimen = std::ranges::find(specimens(), name, &Specimen::name);
    RC_ASSERT(specimen != specimens().end());
    all.push_back(specimen->make());
  } else {
    all.push_back(exact_engine());
    all.push_back(fast_engine());
  }
  return all;
}

/// None for the exact engine, and the documented rounding for the fast one.
Tolerance allowed(const Subject& engine, const Auction& auction) {
  return scaled(engine.traits().tolerance, auction);
}

/// What a worker earns under `reported`, when its true cost is its bid in `truth`.
Rational utility(Subject& engine, const Auction& truth, const Auction& reported,
                 std::size_t worker) {
  const Outcome outcome = engine.answer(reported).outcome.value();
  return outcome.payments[worker] - truth.bids[worker] * outcome.allocation[worker];
}

const Domain some_workers{.max_workers = 12};

RC_GTEST_PROP(TdUcb, NoWorkerGainsByMisreportingItsCost, ()) {
  const Auction costs = *auctions(some_workers).as("the true costs");
  const Misreport lie = *misreports(costs).as("the misreport");
  Auction bids = costs;
  bids.bids[lie.worker] = lie.bid;
  for (const auto& engine : engines()) {
    const Auction truth = as_given_to(*engine, costs);
    const Rational honest = utility(*engine, truth, truth, lie.worker);
    const Rational lying = utility(*engine, truth, as_given_to(*engine, bids), lie.worker);
    const Rational gain = lying - honest;
    RC_ASSERT(gain <= allowed(*engine, truth).gain);
  }
}

RC_GTEST_PROP(TdUcb, ATruthfulWorkerNeverLoses, ()) {
  const Auction costs = *auctions(some_workers).as("the true costs");
  for (const auto& engine : engines()) {
    const Auction truth = as_given_to(*engine, costs);
    for (std::size_t worker = 0; worker < truth.bids.size(); ++worker) {
      RC_ASSERT(utility(*engine, truth, truth, worker) >= 0);
    }
  }
}

RC_GTEST_PROP(TdUcb, SharesFitTheirCapacitiesAndCoverWhatCanBeCovered, ()) {
  const Auction drawn = *auctions().as("the auction");
  for (const auto& engine : engines()) {
    const Auction auction = as_given_to(*engine, drawn);
    const std::vector<Rational> shares = engine->answer(auction).outcome.value().allocation;
    for (std::size_t worker = 0; worker < shares.size(); ++worker) {
      RC_ASSERT(shares[worker] >= 0);
      RC_ASSERT(shares[worker] <= auction.capacities[worker]);
    }
    const Rational covered = std::accumulate(shares.begin(), shares.end(), Rational(0));
    const Rational missing = abs(auction.demand - shortfall(auction) - covered);
    RC_ASSERT(missing <= allowed(*engine, auction).share);
  }
}

RC_GTEST_PROP(TdUcb, EachEngineAgreesWithTheReference, ()) {
  const Auction drawn = *auctions().as("the auction");
  for (const auto& engine : engines()) {
    const Auction auction = as_given_to(*engine, drawn);
    const Outcome outcome = engine->answer(auction).outcome.value();
    // For the exact engine, which is the reference, this is a second and independent routine.
    const Outcome wanted = engine->expected(auction);
    const Tolerance tolerance = allowed(*engine, auction);
    for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
      RC_ASSERT(outcome.allocation[worker].sign() == wanted.allocation[worker].sign());
      RC_ASSERT(abs(outcome.allocation[worker] - wanted.allocation[worker]) <= tolerance.share);
      RC_ASSERT(abs(outcome.payments[worker] - wanted.payments[worker]) <= tolerance.money);
    }
  }
}

}  // namespace
}  // namespace tducb::properties
