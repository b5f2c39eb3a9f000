#include "tducb/properties/laws.hpp"

#include <gtest/gtest.h>

#include <random>

#include "support/exact.hpp"
#include "tducb/properties/detail/json.hpp"

namespace tducb::properties {
namespace {

using testing::number;
using testing::numbers;
using testing::three_workers;

Outcome outcome(const std::string& allocation, const std::string& payments) {
  return {numbers(allocation), numbers(payments)};
}

TEST(Laws, ToleranceIsInclusiveAndNoWider) {
  const Tolerance cent = uniform_tolerance(number("0.01"));
  const Auction job = three_workers();
  const Outcome right = outcome("0.6 0.4 0", "24 20 0");
  EXPECT_TRUE(check_feasibility(job, outcome("0.61 0.4 0", "0 0 0"), cent).empty());
  EXPECT_EQ(check_feasibility(job, outcome("0.6101 0.4 0", "0 0 0"), cent).size(), 2U);
  EXPECT_EQ(check_feasibility(job, outcome("0.6 0.42 -0.02", "0 0 0"), cent).at(0).worker, 2U);
  EXPECT_TRUE(check_ir(job, outcome("0.6 0.4 0", "5.99 8 0"), cent).empty());
  EXPECT_EQ(check_ir(job, outcome("0.6 0.4 0", "6 8 -0.0101"), cent).at(0).worker, 2U);
  EXPECT_TRUE(check_optimality(job, outcome("0.599 0.401 0", "0 0 0"), cent).empty());
  EXPECT_EQ(check_optimality(job, outcome("0.5989 0.4011 0", "0 0 0"), cent).at(0).expected, 14);
  for (const Matching matching : {Matching::utilities, Matching::outcomes}) {
    EXPECT_TRUE(
        check_agreement(job, outcome("0.6 0.4 0", "24.01 20 0"), right, matching, cent).empty());
    EXPECT_EQ(
        check_agreement(job, outcome("0.6 0.4 0", "24.0101 20 0"), right, matching, cent).size(),
        1U);
  }
}

TEST(Laws, OnlyMatchingOutcomesMindsTheTieRuleOrASliver) {
  const Auction tie = testing::auction("1", "100", "10 10", "1 1");
  const Outcome first = outcome("1 0", "10 0");
  const Tolerance loose = uniform_tolerance(number("1e-9"));
  for (const Outcome& other : {outcome("0 1", "0 10"), outcome("1 1e-20", "10 0")}) {
    EXPECT_TRUE(check_agreement(tie, other, first, Matching::utilities, loose).empty());
    EXPECT_FALSE(check_agreement(tie, other, first, Matching::outcomes, loose).empty());
  }
}

TEST(Laws, MalformedArgumentsAreRefused) {
  EXPECT_THROW(check_ir(three_workers(), outcome("1", "1"), {}), reference::InvalidInput);
  EXPECT_THROW(best_misreport(std::vector<Probe>{{2, 0, 0}, {2, 1, 1}}), reference::InvalidInput);
}

TEST(Laws, TheQuickSearchesFindWhatTryingEveryPairFinds) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::vector<Probe> probes;
    for (std::uint64_t bid = 0, count = random() % 9; probes.size() < count;
         bid += 1 + random() % 3) {
      probes.push_back({bid, random() % 5, random() % 30});
    }
    Rational gain;
    Rational rise;
    for (const Probe& truth : probes) {
      for (const Probe& lie : probes) {
        gain = std::max(gain, lie.payment - truth.payment - truth.bid * (lie.share - truth.share));
        rise = truth.bid < lie.bid ? std::max(rise, lie.share - truth.share) : rise;
      }
    }
    ASSERT_EQ(best_misreport(probes).value_or(ProbePair{}).excess, gain) << round;
    ASSERT_EQ(largest_rise(probes).value_or(ProbePair{}).excess, rise) << round;
  }
}

TEST(Json, NumbersKeepTheirTextAndValuesTheirPlace) {
  const std::string text = R"( {"a": [0.10,-2E+3 ,12345678901234567890123], "b\"":"x", "c":{}} )";
  const detail::Json json = detail::parse_json(text);
  const std::vector<detail::Json>& items = json.find("a")->items;
  EXPECT_EQ(items.at(0).text, "0.10");
  EXPECT_EQ(items.at(1).text, "-2E+3");
  EXPECT_EQ(items.at(2).text, "12345678901234567890123");
  EXPECT_EQ(items.at(1).offset, text.find("-2E"));
  EXPECT_EQ(json.find("b\"")->offset, text.find("\"x"));
  EXPECT_EQ(json.find("c")->offset, text.find("{}"));
}

TEST(Json, WhatCouldBeMisreadIsRefused) {
  for (const std::string& text :
       {std::string(R"({"a": 1, "a": 2})"), std::string("{} {}"), std::string("[NaN]"),
        std::string(), std::string("{}\0x", 4), std::string(33, '[') + std::string(33, ']')}) {
    EXPECT_THROW(detail::parse_json(text), detail::JsonError) << text;
  }
}

}  // namespace
}  // namespace tducb::properties
