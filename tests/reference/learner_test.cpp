#include "tducb/reference/learner.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/exact.hpp"

namespace tducb::reference {
namespace {

using testing::number;

/// Ranges so wide that no index is clamped, and u = 10^4 for completion times.
JobSettings wide(const Rational& radius_factor) {
  return {.mjct_min = number("1e-9"),
          .mjct_max = 100,
          .mttf_min = number("1e-9"),
          .mttf_max = 100,
          .sigma = 0,
          .delta = 1,
          .radius_factor = radius_factor};
}

void repeat(Learner& learner, int times, const Task& task) {
  for (int count = 0; count < times; ++count) {
    learner.observe(0, task);
  }
}

TEST(Learners, AnUnseenWorkerHasTheEndsOfTheRanges) {
  for (const LearnerKind kind : {LearnerKind::robust_ucb, LearnerKind::sequential}) {
    EXPECT_EQ(make_learner(kind, {})->indices(7, 1), (Indices{50, 100, 25, 35}));
  }
}

TEST(Learners, SettingsOutOfRangeAreRefused) {
  for (const JobSettings& settings :
       {JobSettings{.mjct_min = 0}, JobSettings{.mjct_max = 49}, JobSettings{.mttf_max = 24},
        JobSettings{.sigma = -1}, JobSettings{.sigma = 11}, JobSettings{.delta = 0},
        JobSettings{.radius_factor = -1}, JobSettings{.error_probability = 1}}) {
    EXPECT_THROW(make_learner(LearnerKind::robust_ucb, settings), InvalidInput);
  }
}

TEST(RobustUcb, IndicesAreTheTruncatedMeanPlusAndMinusTheRadius) {
  const auto learner = make_learner(LearnerKind::robust_ucb, wide(4));
  repeat(*learner, 10000, {number("1/2"), 25});
  // L = 36.84, so a sample of 50 counts from the 10th on.
  const double mean = 50 * (10000 - 9) / 10000.0;
  const double radius = 4 * std::sqrt(4 * std::log(10000.0));
  const Indices indices = learner->indices(0, 10000);
  EXPECT_NEAR(to_double(indices.mjct_lower), mean - radius, 1e-12);
  EXPECT_NEAR(to_double(indices.mjct_upper), mean + radius, 1e-12);
}

TEST(RobustUcb, ASampleStopsCountingAsJobsGoBy) {
  const auto learner = make_learner(LearnerKind::robust_ucb, wide(0));
  learner->observe(0, {1, 25});  // Counts while 4 ln t <= 16, so up to job 54.
  EXPECT_EQ(learner->indices(0, 54).mjct_upper, 25);
  EXPECT_EQ(learner->indices(0, 55).mjct_upper, number("1e-9"));
}

TEST(RobustUcb, ThousandsOfSamplesNearTheThresholdEachCountInTheRightJobs) {
  const auto learner = make_learner(LearnerKind::robust_ucb, wide(0));
  constexpr int samples = 3000;
  const auto sample = [](int ordinal) { return ordinal % 4 == 0 ? 300 + ordinal * 37 % 900 : 10; };
  for (int ordinal = 1; ordinal <= samples; ++ordinal) {
    learner->observe(0, {1, sample(ordinal)});
  }
  for (const std::uint64_t job : {3000, 40'000, 1'000'000'000}) {
    double sum = 0;
    for (int ordinal = 1; ordinal <= samples; ++ordinal) {
      const double value = sample(ordinal);
      sum += value * value * 4 * std::log(static_cast<double>(job)) <= 1e4 * ordinal ? value : 0;
    }
    EXPECT_NEAR(to_double(learner->indices(0, job).mjct_upper), sum / samples, 1e-12) << job;
  }
}

TEST(RobustUcb, AFailureSampleIsDeltaTimesTheSuccessesBeforeIt) {
  const auto learner = make_learner(LearnerKind::robust_ucb, wide(0));
  repeat(*learner, 2, {1, 1});                             // Exactly delta long: trials.
  learner->observe(0, {1, 5, 2});                          // An error after delta: a success.
  learner->observe(0, {1, number("0.9"), number("0.1")});  // Too short: no trial.
  EXPECT_EQ(learner->indices(0, 2).mttf_upper, 100);
  learner->observe(0, {1, 5, 1});
  EXPECT_EQ(learner->indices(0, 2).mttf_lower, 3);
  learner->observe(0, {1, 5, 0});
  EXPECT_EQ(learner->indices(0, 2).mttf_lower, number("3/2"));
}

/// The logarithm of the gamma mixture martingale at a supposed MTTF.
double log_martingale(double mttf, double failures, double exposure, double prior) {
  return std::log(prior) + std::lgamma(failures + 1) - (failures + 1) * std::log(prior + exposure) +
         failures * std::log(mttf) + exposure / mttf;
}

TEST(Sequential, MttfIndicesLieJustOutsideTheMartingalesConfidenceSet) {
  const double threshold = std::log(2 * 101 / 0.01);
  const auto learner = make_learner(LearnerKind::sequential, wide(4));
  for (int failures = 1; failures <= 2000; ++failures) {
    learner->observe(0, {1, 20});
    learner->observe(0, {1, 20, 10});
    const Indices indices = learner->indices(0, 1);
    for (const Rational& index : {indices.mttf_lower, indices.mttf_upper}) {
      const double evidence = log_martingale(to_double(index), failures, 30.0 * failures, 100);
      ASSERT_TRUE(index == 100 || evidence >= threshold) << failures;
      ASSERT_TRUE(failures < 1000 || evidence < threshold + 2.5) << failures;
    }
  }
}

TEST(Sequential, MjctIndicesFollowBernstein) {
  JobSettings settings = wide(4);
  settings.sigma = number("1/4");
  const auto learner = make_learner(LearnerKind::sequential, settings);
  repeat(*learner, 999, {number("1/2"), 30});
  learner->observe(0, {1, 1000});  // Clipped to 400 for the lower index.
  const double level = std::log(256 * 101 / 0.01);
  const double spread = 2 * std::sqrt(std::expm1(1 / 16.0) * level / 1000);
  const double skew = 2 * level / 3000;
  const Indices indices = learner->indices(0, 1);
  EXPECT_NEAR(to_double(indices.mjct_upper), 60.94 / (1 - spread - skew), 1e-12);
  EXPECT_NEAR(to_double(indices.mjct_lower), 60.34 - 100 * spread - 400 * skew, 1e-12);
}

}  // namespace
}  // namespace tducb::reference
