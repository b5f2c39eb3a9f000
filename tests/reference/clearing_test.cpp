#include "tducb/reference/clearing.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "support/exact.hpp"
#include "tducb/reference/capacity.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::reference {
namespace {

using testing::auction;
using testing::number;
using testing::numbers;
using testing::three_workers;

static_assert(OrderedField<Rational> && !OrderedField<double>);

void expect_outcome(const Auction& job, const std::string& allocation, const std::string& payments,
                    Rule rule = Rule::td_ucb) {
  for (const Outcome& outcome : {clear(job, rule), clear_quickly(job, rule)}) {
    EXPECT_EQ(outcome.allocation, numbers(allocation));
    EXPECT_EQ(outcome.payments, numbers(payments));
  }
}

TEST(KnownAnswers, DecimalsThatCoverTheJobLeaveNoSliver) {
  expect_outcome(auction("0.8", "1000", "10 20 1000", "0.1 0.7 0.5"), "0.1 0.7 0", "100 700 0");
}

TEST(KnownAnswers, ZeroCapacitiesNeitherWinNorSetAPrice) {
  expect_outcome(auction("1", "100", "5 10 15 20 30", "0 0.5 0 0.7 0.4"), "0 0.5 0 0.5 0",
                 "0 13 0 22 0");
}

TEST(KnownAnswers, ATieAtTheMarginGoesInInputOrder) {
  expect_outcome(auction("10", "100", "10 30 30 60", "4 5 5 5"), "4 5 1 0", "120 180 60 0");
}

TEST(KnownAnswers, DemandAtOrAboveSupplyPaysTheCeiling) {
  for (const int missing : {0, 1}) {
    const Auction job = auction(std::to_string(9 + missing), "100", "10 30", "4 5");
    expect_outcome(job, "4 5", "400 500");
    EXPECT_EQ(shortfall(job), missing);
  }
}

TEST(KnownAnswers, UnitOffersGetTheVickreyPrice) {
  expect_outcome(auction("2", "100", "10 20 30", "1 1 1"), "1 1 0", "30 30 0");
}

TEST(KnownAnswers, ALoneBidderGetsTheCeiling) {
  expect_outcome(auction("1", "100", "10", "3"), "1", "100");
}

TEST(KnownAnswers, NoBiddersLeaveTheWholeJobUncovered) {
  expect_outcome(auction("2", "100", "", ""), "", "");
  EXPECT_EQ(shortfall(auction("2", "100", "", "")), 2);
}

TEST(KnownAnswers, OnlyThePrintedFormulaRewardsOverbidding) {
  Auction job = three_workers();
  expect_outcome(job, "3/5 2/5 0", "24 20 0");
  expect_outcome(job, "3/5 2/5 0", "24 14 0", Rule::td_ucb_as_printed);
  EXPECT_EQ(total_cost(job, clear(job)), 14);
  EXPECT_EQ(total_payment(clear(job)), 44);
  job.bids[1] = 49;
  EXPECT_EQ(clear(job).payments[1], 20);
  EXPECT_EQ(clear(job, Rule::td_ucb_as_printed).payments[1], number("99/5"));
}

TEST(KnownAnswers, ComparisonRulesPayTheBidAndTheLastAcceptedBid) {
  expect_outcome(three_workers(), "3/5 2/5 0", "6 8 0", Rule::sw_greedy);
  expect_outcome(three_workers(), "3/5 2/5 0", "12 8 0", Rule::uniform_price);
}

TEST(KnownAnswers, BidsThatNoDoubleTellsApartAreStillOrdered) {
  expect_outcome(auction("1", "2", "1.000000000000000000000001 1", "1 1"), "0 1",
                 "0 1.000000000000000000000001");
  expect_outcome(auction("1", "1e999", "3e900 2e900 0", "1 1 0"), "0 1 0", "0 3e900 0");
}

TEST(WholeTasks, CapacitiesAreRoundedDownFirst) {
  expect_outcome(in_whole_tasks(three_workers(), 4), "1/2 1/2 0", "25 25 0");
  EXPECT_THROW(in_whole_tasks(three_workers(), 0), InvalidInput);
}

TEST(Validation, WhatTheTheoremsDoNotCoverIsRefused) {
  Auction below_floor = three_workers();
  below_floor.floor = 11;
  for (const Auction& job :
       {auction("0", "9", "1", "1"), auction("1", "9", "10", "1"), auction("1", "9", "1", "-1"),
        auction("1", "9", "1 2", "1"), auction("1", "0", "0", "1"), below_floor}) {
    EXPECT_THROW(clear(job), InvalidInput);
    EXPECT_THROW(clear_quickly(job), InvalidInput);
  }
}

TEST(Capacity, IsExactWhereTheDeadlineBinds) {
  EXPECT_EQ(capacity({50, number("1/2")}, 150, 1000), number("1/3"));
  EXPECT_EQ(capacity({50, number("1/2")}, 150, 1000, 6), 2);
}

TEST(Capacity, IsTheDoubleJustBelowWhereTheLogarithmBinds) {
  const Rational ln2 = number("0.693147180559945309417232121458176568075500134360255254");
  for (int mttf = 1; mttf < 70; ++mttf) {
    const Rational bound = capacity({50, number("1/2")}, 7, mttf);
    EXPECT_LT(bound, mttf * ln2 / 7);
    EXPECT_GT(from_double(std::nextafter(to_double(bound), HUGE_VAL)), mttf * ln2 / 7);
  }
  EXPECT_DOUBLE_EQ(to_double(capacity({50, number("1e-100")}, 1, 1)), 1e-100);
}

TEST(Capacity, RefusesImpossibleSettings) {
  EXPECT_THROW(capacity({50, 1}, 1, 1), InvalidInput);
  EXPECT_THROW(capacity({50, 0}, 1, 1), InvalidInput);
  EXPECT_THROW(capacity({}, 0, 1), InvalidInput);
  EXPECT_THROW(capacity({}, 1, -1), InvalidInput);
}

}  // namespace
}  // namespace tducb::reference
