#include <gtest/gtest.h>

#include "tducb/properties/verify.hpp"

namespace tducb::properties {
namespace {

using reference::LearnerKind;
using reference::Rule;

/// Worker 2 costs 11 and bids 9. It soon takes whole jobs, so worker 1 is no longer learnt about.
Counterexample starving_a_rival(std::uint64_t jobs) {
  const Scenario scenario{
      .terms = {.ceiling = 100,
                .settings = {.constraints = {50, reference::fraction(1, 2)},
                             .mjct_min = 25,
                             .mjct_max = 80,
                             .mttf_min = 1000,
                             .mttf_max = 1000,
                             .sigma = 0}},
      .jobs = jobs,
      .workers = {{{10}, {45}, {std::nullopt}, 45, 1000}, {{11}, {25}, {std::nullopt}, 25, 1000}},
      .deviation = Deviation{1, 9, 1, jobs}};
  return {.law = Law::horizon_dsic, .scenario = scenario};
}

TEST(Horizon, UnderbiddingNearlyTriplesAWorkersEarningsUnderTdUcb) {
  const Counterexample found =
      replay(starving_a_rival(100'000), *exact_engine()).counterexample.value();
  EXPECT_NEAR(found.deviating_utility.back().y, 2'728'000, 1000);
  EXPECT_NEAR(found.utility.back().y, 978'000, 1000);
}

TEST(Horizon, TheSameLieGainsNothingUnderSeparation) {
  EXPECT_EQ(replay(starving_a_rival(10'000), *exact_engine(Rule::td_ucb_separated)).verdict,
            Verdict::pass);
}

TEST(Horizon, TheSearchFindsAProfitableLieOnEachSeedAndAtShortHorizons) {
  std::uint64_t seed = 0;
  for (const std::uint64_t jobs : {400, 400, 450, 600, 600, 700, 1000, 3000, 20'000}) {
    const Report report = verify(*exact_engine(), {.seed = ++seed,
                                                   .cases = usual_populations,
                                                   .domain = {1, 2},
                                                   .horizon = jobs,
                                                   .fail_fast = true});
    const Counterexample& found = report.laws.back().counterexample.value();
    EXPECT_EQ(found.law, Law::horizon_dsic);
    EXPECT_EQ(found.scenario->jobs, jobs);
    EXPECT_GT(found.amount, 0);
  }
}

TEST(Horizon, TheSearchTellsTheMechanismsApartUnderTheSequentialLearner) {
  const Plan plan{.laws = {Law::horizon_dsic},
                  .cases = usual_populations,
                  .learner = LearnerKind::sequential,
                  .horizon = 1000};
  EXPECT_EQ(verdict(verify(*exact_engine(), plan)), Verdict::violation);
  EXPECT_EQ(verdict(verify(*exact_engine(Rule::td_ucb_separated), plan)), Verdict::pass);
}

TEST(Horizon, ALieWithinOneJobIsFoundToo) {
  const Plan plan{.laws = {Law::horizon_dsic}, .cases = 3, .horizon = 1};
  EXPECT_EQ(verdict(verify(*exact_engine(Rule::sw_greedy), plan)), Verdict::violation);
}

TEST(Horizon, TdUcbNeverPassesAndIsInconclusiveWhileNoIndexMoves) {
  for (const std::uint64_t jobs : {1, 100, 380, 382, 383, 384, 385, 390, 500, 600, 700}) {
    const Report report =
        verify(*exact_engine(),
               {.laws = {Law::horizon_dsic}, .cases = usual_populations, .horizon = jobs});
    EXPECT_EQ(verdict(report), jobs < 385 ? Verdict::inconclusive : Verdict::violation) << jobs;
    EXPECT_EQ(summary(report).find("no index ever moved") != std::string::npos, jobs < 385);
  }
}

TEST(Horizon, TheQuickerOfTwoEqualWorkersGainsWithin400Jobs) {
  const Rational quick = reference::fraction(1, 100);
  const Scenario scenario{.terms = {.ceiling = 100,
                                    .settings = {.constraints = {reference::fraction(999, 10),
                                                                 reference::fraction(1, 2)},
                                                 .mjct_min = quick,
                                                 .mttf_min = 1000,
                                                 .mttf_max = 1000,
                                                 .sigma = 0}},
                          .jobs = 400,
                          .workers = {{{10}, {1}, {std::nullopt}, 1, 1000},
                                      {{10}, {quick}, {std::nullopt}, quick, 1000}},
                          .deviation = Deviation{1, 9, 1, 400}};
  EXPECT_EQ(replay({.law = Law::horizon_dsic, .scenario = scenario}, *exact_engine()).verdict,
            Verdict::violation);
}

}  // namespace
}  // namespace tducb::properties
