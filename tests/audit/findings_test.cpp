// Records worked out by hand, and the findings that each must give.
#include <gtest/gtest.h>

#include "audit/records.hpp"

namespace tducb::properties {
namespace {

using records::audited;
using records::job;
using reference::parse_number;
using reference::Rule;

RecordedJob three_workers(const std::string& allocation, const std::string& payments) {
  return job("1", "10 20 50", "0.6 0.6 0.6", allocation, payments);
}

TEST(Findings, NameTheWrongPayment) {
  EXPECT_EQ(audited(three_workers("0.6 0.4 0", "24 20 0")), "");
  EXPECT_EQ(audited(three_workers("0.6 0.4 0", "24 14 0")), "agreement payment 1: 14, not 20\n");
  EXPECT_EQ(audited(three_workers("0.6 0.4 0", "24 20 1")), "agreement payment 2: 1, not 0\n");
  EXPECT_EQ(audited(three_workers("0.6 0.4 0", "5 20 0")),
            "agreement payment 0: 5, not 24\nir payment 0: 5, not 6\n");
}

TEST(Findings, NameBothWorkersWhenTheDearerWasPreferred) {
  EXPECT_EQ(audited(three_workers("0.6 0 0.4", "24 0 20")),
            "optimality allocation 1: 0, not 0.4\nagreement payment 1: 0, not 20\n"
            "optimality allocation 2: 0.4, not 0\nagreement payment 2: 20, not 0\n");
}

TEST(Findings, NameSharesOutsideTheirCapacities) {
  EXPECT_EQ(audited(three_workers("0.7 0.3 0", "24 20 0")),
            "feasibility allocation 0: 0.7, not 0.6\nagreement allocation 1: 0.3, not 0.4\n");
  EXPECT_EQ(audited(three_workers("0.6 0.4 -0.1", "24 20 0")),
            "feasibility allocation 2: -0.1, not 0\nfeasibility total: 0.9, not 1\n");
}

TEST(Findings, AcceptAnySplitOfATieThatMakesUpTheDemand) {
  const auto tie = [](const std::string& allocation, const std::string& payments) {
    return audited(job("10", "10 30 30 60", "4 5 5 5", allocation, payments));
  };
  EXPECT_EQ(tie("4 5 1 0", "120 180 60 0"), "");
  EXPECT_EQ(tie("4 3 3 0", "120 120 120 0"), "");
  EXPECT_EQ(tie("4 3 3 0", "120 180 60 0"),
            "agreement payment 1: 180, not 120\nagreement payment 2: 60, not 120\n"
            "ir payment 2: 60, not 90\n");
  EXPECT_EQ(tie("4 2 2 0", "120 90 90 0"), "feasibility total: 8, not 10\n");
}

TEST(Findings, AcceptAShortfallOnlyWithAllCapacityInUse) {
  Auditor auditor({});
  EXPECT_TRUE(auditor.check(job("10", "10 30", "4 5", "4 5", "400 500")).empty());
  EXPECT_EQ(auditor.summary().shortfall_jobs, 1);
  EXPECT_FALSE(auditor.check(job("10", "10 30", "4 5", "4 4", "400 400")).empty());
}

TEST(Tolerances, AreInclusive) {
  const AuditTerms cents{.tolerance = {.payment = parse_number("0.005")}};
  EXPECT_EQ(audited(three_workers("0.6 0.4 0", "24.005 19.995 0"), cents), "");
  EXPECT_NE(audited(three_workers("0.6 0.4 0", "24.0050000001 20 0"), cents), "");
  const AuditTerms shares{.tolerance = {.share = parse_number("0.01")}};
  EXPECT_EQ(audited(three_workers("0.61 0.39 0", "24 20 0"), shares), "");
  EXPECT_NE(audited(three_workers("0.6 0.3899999999 0", "24 20 0"), shares), "");
}

TEST(Tolerances, OfZeroAllowNoNoise) {
  const RecordedJob noisy = three_workers("0.6 0.4 0", "24.000000000000004 20 0");
  EXPECT_EQ(audited(noisy), "");
  EXPECT_NE(audited(noisy, {.tolerance = {.payment = Rational(0)}}), "");
  const RecordedJob sliver = three_workers("0.6 0.4 1e-16", "24 20 0");
  EXPECT_EQ(audited(sliver), "");
  EXPECT_NE(audited(sliver, {.tolerance = {.share = Rational(0)}}), "");
}

TEST(Tolerances, OnSharesExcuseNoPaymentOfAShareThatWasNotRounded) {
  EXPECT_EQ(audited(three_workers("0.6 0.4 0", "24.01 20 0"),
                    {.tolerance = {.share = parse_number("0.01")}}),
            "agreement payment 0: 24.01, not 24\n");
}

TEST(Tolerances, OnSharesLetAPaymentFollowItsRoundedShareButNotLeaveIt) {
  const AuditTerms terms{.tolerance = {.share = parse_number("0.01")}};
  EXPECT_EQ(audited(three_workers("0.6 0.41 0", "24 20.5 0"), terms), "");
  EXPECT_NE(audited(three_workers("0.6 0.41 0", "24 20.51 0"), terms), "");
  EXPECT_NE(audited(three_workers("0.6 0.41 0", "24 19.99 0"), terms), "");
}

TEST(Findings, CountCapacitiesInWholeTasks) {
  const RecordedJob whole = job("1", "10 20", "0.3333333333333333 0.9", "1/3 2/3", "100/3 200/3");
  EXPECT_EQ(audited(whole, {.tasks = 3}), "");
  EXPECT_NE(audited(whole), "");
}

TEST(Summary, IsInconclusiveWithNoJob) {
  EXPECT_EQ(Auditor({}).summary().verdict(), Verdict::inconclusive);
}

TEST(Summary, SaysWhichRuleExplainsTheFindings) {
  for (const auto& [rule, payments] : {std::pair(Rule::sw_greedy, "6 8 0"),
                                       {Rule::uniform_price, "12 8 0"},
                                       {Rule::td_ucb_as_printed, "24 14 0"},
                                       {Rule::td_ucb_separated, "60 40 0"}}) {
    Auditor auditor({});
    auditor.check(three_workers("0.6 0.4 0", payments));
    EXPECT_EQ(auditor.summary().verdict(), Verdict::violation);
    for (const RuleFit& fit : auditor.summary().other_rules) {
      EXPECT_EQ(fit.every_job, fit.rule == rule) << name(rule) << ", " << name(fit.rule);
      EXPECT_EQ(fit.faulty_jobs, fit.rule == rule ? 1 : 0);
    }
  }
}

TEST(Auditor, RefusesAMalformedJobAndCountsNothing) {
  Auditor auditor({});
  EXPECT_THROW(auditor.check(three_workers("0.6 0.4", "24 20 0")), reference::InvalidInput);
  EXPECT_THROW(auditor.check(job("1", "101", "1", "1", "100")), reference::InvalidInput);
  EXPECT_EQ(auditor.summary().jobs, 0);
}

}  // namespace
}  // namespace tducb::properties
