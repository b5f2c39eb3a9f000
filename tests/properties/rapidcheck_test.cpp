// The generators, and properties written directly on them.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "tducb/properties/generators.hpp"

namespace tducb::properties {
namespace {

RC_GTEST_PROP(Reference, TheQuickRoutineGivesTheSpecificationsOutcome, ()) {
  const Auction auction = *auctions();
  for (const reference::Rule rule : reference::all_rules) {
    RC_ASSERT(reference::clear_quickly(auction, rule) == reference::clear(auction, rule));
  }
}

RC_GTEST_PROP(Reference, NoWorkerIsPaidAboveTheCeiling, ()) {
  const Auction auction = *auctions();
  const Outcome outcome = reference::clear(auction);
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Rational most = auction.ceiling * outcome.allocation[worker];
    RC_ASSERT(outcome.payments[worker] <= most);
  }
}

RC_GTEST_PROP(Reference, WholeTasksGiveWholeShares, ()) {
  const Auction auction = *auctions({.max_workers = 30});
  const auto tasks = *rc::gen::inRange<std::uint64_t>(1, 1000);
  for (const Rational& share : reference::clear(in_whole_tasks(auction, tasks)).allocation) {
    RC_ASSERT(denominator(share / auction.demand * tasks) == 1);
  }
}

TEST(Generators, EveryKindComesUp) {
  std::map<std::string_view, int> counts;
  std::size_t most_workers = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Auction auction = auctions()(rc::Random(seed)).value();
    most_workers = std::max(most_workers, auction.bids.size());
    for (const Kind& kind : kinds_of(auction)) {
      counts[kind.name] += kind.present ? 1 : 0;
    }
  }
  EXPECT_GE(counts.size(), 16U);
  EXPECT_GT(most_workers, 300U);
  for (const auto& [kind, count] : counts) {
    EXPECT_GE(count, 10) << kind;
    EXPECT_LT(count, 1000) << kind;
  }
}

TEST(Generators, AuctionsAndTheirShrinksStayInTheDomain) {
  for (const Domain& domain :
       {Domain{.max_workers = 20}, Domain{3, 5, Quantities::unit, Prices::whole},
        Domain{2, 9, Quantities::whole, Prices::any, 7, 3},
        Domain{1, 4, Quantities::unit, Prices::any, 2},
        Domain{1, 9, Quantities::any, Prices::any, reference::fraction(1, 3), std::nullopt, 55}}) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      const rc::Shrinkable<Auction> drawn = auctions(domain)(rc::Random(seed));
      const Auction smallest =
          rc::shrinkable::findLocalMin(drawn, [](const Auction&) { return true; }).first;
      ASSERT_TRUE(contains(domain, drawn.value())) << seed;
      ASSERT_TRUE(contains(domain, smallest)) << seed;
      ASSERT_EQ(smallest.bids.size(), domain.min_workers);
    }
  }
}

}  // namespace
}  // namespace tducb::properties
