#include "tducb/reference/mechanism.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "support/exact.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::reference {
namespace {

using testing::number;
using testing::numbers;

/// Capacities start at 3/5, and with no radius one sample moves them.
Terms eager(Rule rule = Rule::td_ucb) {
  return {.rule = rule,
          .ceiling = 100,
          .settings = {.constraints = {60, number("1/2")},
                       .mjct_min = 1,
                       .mttf_min = 1000,
                       .mttf_max = 1000,
                       .radius_factor = 0}};
}

const std::vector<Bid> three_bids{{0, 10}, {1, 20}, {2, 50}};

TEST(Mechanism, WhatItObservesSetsTheNextCapacities) {
  Mechanism mechanism(eager());
  EXPECT_EQ(mechanism.clear(three_bids).outcome.payments, numbers("24 20 0"));
  mechanism.observe(std::vector<Observation>{{0, 18}});
  mechanism.observe(std::vector<Observation>{{1, 16}});
  const ClearedJob next = mechanism.clear(std::vector<Bid>{{9, 5}, {1, 30}, {0, 40}});
  EXPECT_EQ(next.number, 2U);
  EXPECT_EQ(next.auction.capacities, numbers("3/5 3/2 2"));
  EXPECT_EQ(next.outcome.allocation, numbers("3/5 2/5 0"));
}

TEST(Mechanism, ARejectedCallChangesNothing) {
  Mechanism mechanism(eager());
  mechanism.clear(three_bids);
  const Indices before = mechanism.indices(0);
  for (const Observation& bad : {Observation{1, -1}, Observation{1, 5, 6}, Observation{1, 5, -1},
                                 Observation{2, 5}, Observation{0, 5}, Observation{77, 5}}) {
    EXPECT_THROW(mechanism.observe(std::vector<Observation>{{0, 18}, bad}), InvalidInput);
  }
  EXPECT_THROW(mechanism.clear(std::vector<Bid>{{0, 10}, {0, 20}}), InvalidInput);
  EXPECT_THROW(mechanism.clear(std::vector<Bid>{{0, 101}}), InvalidInput);
  EXPECT_EQ(mechanism.jobs_cleared(), 1U);
  EXPECT_EQ(mechanism.indices(0), before);
  mechanism.observe(std::vector<Observation>{{0, 18}});
  EXPECT_EQ(mechanism.indices(0).mjct_upper, 30);
  EXPECT_THROW(mechanism.observe(std::vector<Observation>{{0, 18}}), InvalidInput);
}

TEST(Mechanism, SamplesAndCapacitiesScaleWithTheDemand) {
  Terms terms = eager();
  terms.demand = 10;
  terms.tasks = 2;
  Mechanism mechanism(terms);
  EXPECT_EQ(mechanism.clear(three_bids).outcome.allocation, numbers("5 5 0"));
  mechanism.observe(std::vector<Observation>{{0, 15}});
  EXPECT_EQ(mechanism.indices(0).mjct_upper, 30);
}

TEST(Exploration, TheScheduleGrowsAsTheTwoThirdsPower) {
  std::uint64_t explored = 0;
  for (std::uint64_t job = 1; job <= 1000; ++job) {
    explored += is_exploration(job) ? 1 : 0;
  }
  EXPECT_EQ(explored, 200U);
  EXPECT_EQ(explorations_among(1000000), 20000U);
  EXPECT_EQ(explorations_among(1000001), 20001U);
  EXPECT_THROW(is_exploration(0), InvalidInput);
}

// A default argument or an overload would break a program that passes one of these by its name.
TEST(Exploration, TheUsualScheduleCanBePassedAsFunctions) {
  const std::vector<std::uint64_t> jobs{1, 993, 994, 1001};
  EXPECT_EQ(std::ranges::count_if(jobs, is_exploration), 3);
  EXPECT_EQ(std::ranges::count(jobs, 200U, explorations_among), 2);
  EXPECT_EQ(std::ranges::count_if(jobs, std::bind_front(learns_from, Rule::td_ucb)), 4);
}

TEST(Exploration, NoJobExploresUnderAnotherRule) {
  const Schedule schedule{Rule::td_ucb};
  EXPECT_FALSE(schedule.explores(1));
  EXPECT_EQ(schedule.explorations_among(1000), 0U);
  const Auction job{1, 0, 100, {10}, {1}};
  const std::vector<WorkerId> ids{0};
  EXPECT_EQ(explore(job, ids, 1).payments, numbers("100"));
  EXPECT_THROW(std::ignore = schedule.explore(job, ids, 1), InvalidInput);
}

TEST(Exploration, TheFirstJobsExploreAndThenTheScheduleCatchesUp) {
  // The usual schedule makes its 200th exploration at job 993, and its next at job 1,001.
  Terms terms = eager(Rule::td_ucb_separated);
  terms.explore_first = 200;
  Mechanism mechanism(terms);
  for (std::uint64_t job = 1; job <= 1100; ++job) {
    const bool expected = job <= 200 || (job > 1000 && is_exploration(job));
    ASSERT_EQ(mechanism.clear(three_bids).exploration, expected) << job;
    ASSERT_EQ(terms.schedule().learns_from(job), expected) << job;
  }
  EXPECT_EQ(terms.schedule().explorations_among(150), 150U);
  EXPECT_EQ(terms.schedule().explorations_among(500), 200U);
  EXPECT_EQ(terms.schedule().explorations_among(1001), 201U);
}

TEST(Exploration, OnlyTheSeparatedMechanismExploresFirst) {
  Terms terms = eager();
  terms.explore_first = 200;
  EXPECT_THROW(Mechanism{terms}, InvalidInput);
}

TEST(Exploration, RotatesByIdAndPaysTheCeiling) {
  const std::vector<WorkerId> ids{8, 3, 5};
  const Auction job = testing::three_workers();
  EXPECT_EQ(explore(job, ids, 1).allocation, numbers("0 3/5 2/5"));
  EXPECT_EQ(explore(job, ids, 3).allocation, numbers("3/5 2/5 0"));
  EXPECT_EQ(explore(job, ids, 2).payments, numbers("40 0 60"));
  EXPECT_EQ((Schedule{Rule::td_ucb_separated, 100}.explore(job, ids, 99)).allocation,
            explore(job, ids, 3).allocation);
}

TEST(Exploration, OtherJobsTeachNothing) {
  Mechanism mechanism(eager(Rule::td_ucb_separated));
  int ordinary = 0;
  for (int job = 1; job <= 40; ++job) {
    const bool explored = mechanism.clear(std::vector<Bid>{{0, 10}}).exploration;
    const Indices before = mechanism.indices(0);
    mechanism.observe(std::vector<Observation>{{0, job}});
    EXPECT_EQ(mechanism.indices(0) != before, explored) << job;
    ordinary += explored ? 0 : 1;
  }
  EXPECT_EQ(ordinary, 16);
}

}  // namespace
}  // namespace tducb::reference
