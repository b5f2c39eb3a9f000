// Seeded tests of the samplers and of the learners' coverage. With a fresh seed, each check on a
// distribution would fail less than once in 10^4 tries.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "simulation/draws.hpp"

namespace tducb::fast {
namespace {

constexpr std::size_t sample_size = 200'000;

/// Kolmogorov's statistic of numbers that should be uniform on [0, 1].
double distance_from_uniform(std::vector<double> numbers) {
  std::sort(numbers.begin(), numbers.end());
  const auto count = static_cast<double>(numbers.size());
  double distance = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    distance = std::max(distance, std::abs(numbers[i] - (static_cast<double>(i) + 0.5) / count));
  }
  return distance * std::sqrt(count);
}

std::vector<double> standard_normals(double sigma) {
  Draws draws({}, sigma);
  const double* factors = draws.completion_factors(sample_size);
  std::vector<double> normals(sample_size);
  std::transform(factors, factors + sample_size, normals.begin(),
                 [&](double factor) { return std::log(factor) / sigma + sigma / 2; });
  return normals;
}

TEST(Samplers, CompletionFactorsAreLogNormalWithMeanOne) {
  for (const double sigma : {0.25, 10.0}) {
    std::vector<double> numbers = standard_normals(sigma);
    const auto far = std::ranges::count_if(numbers, [](double z) { return std::abs(z) > 3; });
    EXPECT_NEAR(static_cast<double>(far), 540, 93);
    for (double& number : numbers) {
      number = std::erfc(-number / std::sqrt(2.0)) / 2;
    }
    EXPECT_LT(distance_from_uniform(numbers), 2.3);
  }
  EXPECT_EQ(*Draws({}, 0).completion_factors(1), 1);
}

TEST(Samplers, NeighboursLanesAndTheTwoHalvesOfAPairAreIndependent) {
  const std::vector<double> z = standard_normals(0.25);
  for (const std::size_t lag : {std::size_t{1}, max_lanes, Draws::batch, 2 * Draws::batch}) {
    double products = 0;
    double products_of_squares = 0;
    for (std::size_t i = lag; i < z.size(); ++i) {
      products += z[i] * z[i - lag];
      products_of_squares += (z[i] * z[i] - 1) * (z[i - lag] * z[i - lag] - 1) / 2;
    }
    EXPECT_LT(std::abs(products), 4 * std::sqrt(sample_size)) << lag;
    EXPECT_LT(std::abs(products_of_squares), 4 * std::sqrt(sample_size)) << lag;
  }
}

TEST(Samplers, LifetimesAreExponential) {
  Draws draws({}, 0.25);
  std::vector<double> numbers(sample_size);
  std::ranges::generate(numbers, [&] { return std::exp(-draws.lifetime()); });
  EXPECT_LT(distance_from_uniform(numbers), 2.3);
}

TEST(Samplers, ATaskFailsAsIfItsTimeToFailureWereDrawnAfresh) {
  const SimulatedWorker worker{1, 60, 30};
  Workforce workforce({&worker, 1}, 0, {});
  const double chance = -std::expm1(-15.0 / 30);
  std::vector<double> times;
  constexpr int tasks = 50'000;
  for (int task = 0; task < tasks; ++task) {
    if (const auto failed_at = workforce.perform(std::array{0.25}).at(0).failed_at) {
      times.push_back(-std::expm1(-*failed_at / 30) / chance);
    }
  }
  EXPECT_NEAR(static_cast<double>(times.size()), tasks * chance,
              4 * std::sqrt(tasks * chance * (1 - chance)));
  EXPECT_LT(distance_from_uniform(times), 2.3);
}

TEST(Samplers, ThePortableLogarithmMeetsItsBound) {
  for (int step = -15'300; step <= 15'300; ++step) {
    const double x = 1.001 * std::pow(1.0137, step);  // From 2^-300 to 2^300.
    ASSERT_NEAR(portable_log(x), std::log(x), 0x1p-49 * std::abs(std::log(x))) << x;
  }
  EXPECT_NEAR(portable_log(1 + 0x1p-40), std::log1p(0x1p-40), 0x1p-89);
}

/// The mean MTTF sample of Robust UCB, read from a learner with no radius at the mildest
/// truncation.
double mean_surrogate(double mttf, double delta) {
  const SimulatedWorker worker{1, delta, mttf};
  Workforce workforce({&worker, 1}, 0, {});
  const auto learner =
      make_learner(LearnerKind::robust_ucb,
                   {.mttf_min = 1e-3, .mttf_max = 1e3, .delta = delta, .radius_factor = 0});
  for (int failures = 0; failures < 10'000;) {
    const Observation seen = workforce.perform(std::array{1.0}).at(0);
    learner->observe(0, {1, seen.duration, seen.failed_at});
    failures += seen.failed_at.has_value();
  }
  return learner->indices(0, 1).mttf_lower;
}

TEST(LemmaOne, TheSurrogateRisesToTheMttfAsDeltaShrinks) {
  constexpr double mttf = 30;
  for (const double delta : {30.0, 10.0, 1.0}) {
    // Delta times the successes before a failure, which is about delta/2 below the MTTF.
    EXPECT_NEAR(mean_surrogate(mttf, delta), delta / std::expm1(delta / mttf), 4 * mttf / 100);
  }
}

struct Coverage {
  int runs_with_a_miss = 0;  ///< Of any index, at any time.
  double last_widths = 0;    ///< Of both means, as parts of their ranges, averaged.
};

constexpr int coverage_runs = 40;

/// Tasks have varying sizes, chosen from what has been learnt so far, as a mechanism's are.
Coverage cover(LearnerKind kind, const JobSettings& settings, SimulatedWorker worker, double sigma,
               int tasks) {
  Coverage coverage;
  for (std::uint64_t run = 0; run < coverage_runs; ++run) {
    Workforce workforce({&worker, 1}, sigma, {.run = run});
    const auto learner = make_learner(kind, settings);
    Indices indices = learner->indices(0, 1);
    bool missed = false;
    for (int job = 1; job <= tasks; ++job) {
      const double fraction = indices.mttf_upper / indices.mjct_upper;
      const Observation seen = workforce.perform({&fraction, 1}).at(0);
      learner->observe(0, {fraction, seen.duration, seen.failed_at});
      indices = learner->indices(0, job + 1);
      missed |= worker.mjct < indices.mjct_lower || indices.mjct_upper < worker.mjct ||
                worker.mttf < indices.mttf_lower || indices.mttf_upper < worker.mttf;
    }
    coverage.runs_with_a_miss += missed;
    coverage.last_widths += ((indices.mjct_upper - indices.mjct_lower) / settings.mjct_max +
                             (indices.mttf_upper - indices.mttf_lower) / settings.mttf_max) /
                            (2 * coverage_runs);
  }
  return coverage;
}

constexpr JobSettings wide_ranges{{}, 10, 100, 10, 35, 0.5, 3};
constexpr std::array<SimulatedWorker, 3> edges_and_middle{{{1, 100, 10}, {1, 10, 35}, {1, 60, 25}}};

TEST(Coverage, SequentialIndicesBracketTheMeansAtAllTimes) {
  int misses = 0;
  for (const SimulatedWorker& worker : edges_and_middle) {
    for (const double sigma : {0.1, 0.5}) {
      const Coverage coverage = cover(LearnerKind::sequential, wide_ranges, worker, sigma, 1000);
      misses += coverage.runs_with_a_miss;
      EXPECT_LT(coverage.last_widths, 0.5);
    }
  }
  // Worker 0's part of the error probability is 10^-4, so two misses in 240 runs are unbelievable.
  EXPECT_LE(misses, 1);
}

TEST(Coverage, SequentialIndicesMissWhenSigmaIsUnderstated) {
  JobSettings understated = wide_ranges;
  understated.sigma = 0.02;
  EXPECT_GT(cover(LearnerKind::sequential, understated, {1, 60, 25}, 1, 1000).runs_with_a_miss, 20);
}

TEST(Coverage, RobustIndicesBracketTheMeansAtAllTimes) {
  for (const SimulatedWorker& worker : edges_and_middle) {
    for (const double sigma : {0.1, 0.5}) {
      const Coverage coverage = cover(LearnerKind::robust_ucb, wide_ranges, worker, sigma, 3000);
      EXPECT_EQ(coverage.runs_with_a_miss, 0);
      EXPECT_LT(coverage.last_widths, 0.8);  // The ranges themselves give 0.807.
    }
  }
}

TEST(Coverage, RobustIndicesMissWithATinyRadius) {
  JobSettings bold = wide_ranges;
  bold.radius_factor = 0.05;
  EXPECT_GT(cover(LearnerKind::robust_ucb, bold, {1, 60, 25}, 0.5, 300).runs_with_a_miss, 20);
}

}  // namespace
}  // namespace tducb::fast
