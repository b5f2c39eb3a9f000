// The theorem price_bounds, as a property of the C++ that runs by default.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "tducb/properties/generators.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::properties {
namespace {

/// The least bid at which `usable` of the supply reaches the demand, or else the ceiling.
Rational least_bid_covering(const Auction& auction,
                            const std::function<Rational(const Rational&)>& usable) {
  Rational least = auction.ceiling;
  for (const Rational& price : auction.bids) {
    Rational supply;
    for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
      supply += auction.bids[worker] <= price ? auction.capacities[worker] : 0;
    }
    if (usable(supply) >= auction.demand) {
      least = std::min(least, price);
    }
  }
  return least;
}

/// How often a winner's price was outside the bounds, or on one that says something.
struct PriceCounts {
  int below = 0;
  int above = 0;
  int on_the_lower = 0;  ///< Above the winner's own bid.
  int on_the_upper = 0;  ///< Below the ceiling, and above the lower bound.
};

PriceCounts count_prices(reference::Rule rule, bool allow_for_eta) {
  PriceCounts counts;
  for (std::uint64_t seed = 0; seed < 5000; ++seed) {
    const Auction truth = auctions({.max_workers = 20})(rc::Random(seed)).value();
    rc::Random random(~seed);
    const auto part = [&](std::int64_t steps) {
      return reference::fraction(static_cast<std::int64_t>(random.next() % (steps + 1)), steps);
    };
    const Rational eta = part(4) * part(4);
    Auction learnt = truth;
    for (Rational& capacity : learnt.capacities) {
      capacity *= 1 - eta * part(2);
    }
    const Rational largest = std::ranges::max(truth.capacities);
    const Rational lower = least_bid_covering(truth, std::identity());
    const Rational upper = least_bid_covering(truth, [&](const Rational& supply) {
      return (allow_for_eta ? 1 - eta : 1) * (supply - largest);
    });
    const Outcome outcome = reference::clear_quickly(learnt, rule);
    for (std::size_t worker = 0; worker < truth.bids.size(); ++worker) {
      if (outcome.allocation[worker] > 0) {
        const Rational price = outcome.payments[worker] / outcome.allocation[worker];
        counts.below += price < lower;
        counts.above += price > upper;
        counts.on_the_lower += price == lower && truth.bids[worker] < lower && lower < upper;
        counts.on_the_upper += price == upper && upper < truth.ceiling && lower < upper;
      }
    }
  }
  return counts;
}

TEST(PriceBounds, HoldForEveryWinnerAndAreReached) {
  const PriceCounts counts = count_prices(reference::Rule::td_ucb, true);
  EXPECT_EQ(counts.below, 0);
  EXPECT_EQ(counts.above, 0);
  EXPECT_GT(counts.on_the_lower, 20);
  EXPECT_GT(counts.on_the_upper, 20);
}

TEST(PriceBounds, FailForAnotherRuleAndWithoutEta) {
  EXPECT_GT(count_prices(reference::Rule::sw_greedy, true).below, 0);
  EXPECT_GT(count_prices(reference::Rule::td_ucb, false).above, 0);
}

}  // namespace
}  // namespace tducb::properties
