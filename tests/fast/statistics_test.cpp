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

/// The mean of Robust UCB's samples of the MTTF: delta times the successes before a failure. It is
/// about delta/2 below the MTTF.
double surrogate(double mttf, double delta) { return delta / std::expm1(delta / mttf); }

/// Robust UCB's indices for `job`, after so many failures in tasks that each last delta.
Indices after_failures(double mttf, const JobSettings& settings, int failures, std::uint64_t job) {
  const SimulatedWorker worker{1, settings.delta, mttf};
  Workforce workforce({&worker, 1}, 0, {});
  const auto learner = make_learner(LearnerKind::robust_ucb, settings);
  while (failures > 0) {
    const Observation seen = workforce.perform(std::array{1.0}).at(0);
    learner->observe(0, {1, seen.duration, seen.failed_at});
    failures -= seen.failed_at.has_value();
  }
  return learner->indices(0, job);
}

TEST(LemmaOne, TheSurrogateRisesToTheMttfAsDeltaShrinks) {
  constexpr double mttf = 30;
  for (const double delta : {30.0, 10.0, 1.0}) {
    // With no radius and the mildest truncation, the index is the mean sample.
    const JobSettings plain{.mttf_min = 1e-3, .mttf_max = 1e3, .delta = delta, .radius_factor = 0};
    EXPECT_NEAR(after_failures(mttf, plain, 10'000, 1).mttf_lower, surrogate(mttf, delta),
                4 * mttf / 100);
  }
}

/// For one mean, over all runs.
struct Coverage {
  int runs_with_a_miss = 0;   ///< Of either index, at any time.
  int runs_left_clamped = 0;  ///< Either index ended on an end of the range, where it cannot miss.
};

struct Coverages {
  Coverage mjct;
  Coverage mttf;
};

struct Trial {
  LearnerKind learner;
  JobSettings settings;
  int runs;
  int tasks;
};

/// Tasks have varying sizes, chosen from what has been learnt so far, as a mechanism's are.
/// Robust UCB's indices of the MTTF are held to the surrogate's mean, which is below the MTTF.
Coverages cover(const Trial& trial, SimulatedWorker worker, double sigma) {
  const JobSettings& settings = trial.settings;
  const double mttf = trial.learner == LearnerKind::sequential
                          ? worker.mttf
                          : std::max(surrogate(worker.mttf, settings.delta), settings.mttf_min);
  Coverages coverages;
  for (int run = 0; run < trial.runs; ++run) {
    Workforce workforce({&worker, 1}, sigma, {.run = static_cast<std::uint64_t>(run)});
    const auto learner = make_learner(trial.learner, settings);
    Indices indices = learner->indices(0, 1);
    bool missed_mjct = false;
    bool missed_mttf = false;
    for (int job = 1; job <= trial.tasks; ++job) {
      const double fraction = indices.mttf_upper / indices.mjct_upper;
      const Observation seen = workforce.perform({&fraction, 1}).at(0);
      learner->observe(0, {fraction, seen.duration, seen.failed_at});
      indices = learner->indices(0, job + 1);
      missed_mjct |= worker.mjct < indices.mjct_lower || indices.mjct_upper < worker.mjct;
      missed_mttf |= mttf < indices.mttf_lower || indices.mttf_upper < mttf;
    }
    coverages.mjct.runs_with_a_miss += missed_mjct;
    coverages.mttf.runs_with_a_miss += missed_mttf;
    coverages.mjct.runs_left_clamped +=
        indices.mjct_lower == settings.mjct_min || indices.mjct_upper == settings.mjct_max;
    coverages.mttf.runs_left_clamped +=
        indices.mttf_lower == settings.mttf_min || indices.mttf_upper == settings.mttf_max;
  }
  return coverages;
}

constexpr JobSettings wide_ranges{{}, 10, 100, 4, 35, 0.5, 12};
constexpr SimulatedWorker middling{1, 60, 25};

/// Counts the runs with a miss, on workers at the ends of the ranges and in the middle. For that
/// one, all four indices must get off their clamps.
int misses_in(const Trial& trial) {
  int misses = 0;
  for (const SimulatedWorker& worker : {SimulatedWorker{1, 100, 4}, {1, 10, 35}, middling}) {
    for (const double sigma : {0.1, 0.5}) {
      const auto [mjct, mttf] = cover(trial, worker, sigma);
      misses += mjct.runs_with_a_miss + mttf.runs_with_a_miss;
      if (worker.mjct == middling.mjct) {
        EXPECT_EQ(mjct.runs_left_clamped, 0);
        EXPECT_EQ(mttf.runs_left_clamped, 0);
      }
    }
  }
  return misses;
}

TEST(Coverage, SequentialIndicesBracketTheMeansAtAllTimes) {
  // Worker 0's part of the error probability is 10^-4, so two misses in 240 runs are unbelievable.
  EXPECT_LE(misses_in({LearnerKind::sequential, wide_ranges, 40, 2000}), 1);
}

TEST(Coverage, SequentialIndicesMissWhenSigmaIsUnderstated) {
  JobSettings understated = wide_ranges;
  understated.sigma = 0.02;
  EXPECT_GT(
      cover({LearnerKind::sequential, understated, 40, 1000}, middling, 1).mjct.runs_with_a_miss,
      20);
}

TEST(Coverage, RobustIndicesBracketTheMjctAndTheSurrogateAtAllTimes) {
  EXPECT_EQ(misses_in({LearnerKind::robust_ucb, wide_ranges, 4, 50'000}), 0);
}

TEST(Coverage, RobustIndicesMissEachMeanWithATinyRadius) {
  JobSettings bold = wide_ranges;
  bold.radius_factor = 0.05;
  const auto [mjct, mttf] = cover({LearnerKind::robust_ucb, bold, 40, 300}, middling, 0.5);
  EXPECT_GT(mjct.runs_with_a_miss, 20);
  EXPECT_GT(mttf.runs_with_a_miss, 20);
}

TEST(Coverage, TheUpperRobustIndexFallsBelowTheMttfWhenDeltaIsLarge) {
  const Indices indices = after_failures(30, {.mttf_min = 1, .delta = 30}, 40'000, 100'000);
  EXPECT_LT(indices.mttf_upper, 30);
  EXPECT_GT(indices.mttf_upper, surrogate(30, 30));
}

}  // namespace
}  // namespace tducb::fast
