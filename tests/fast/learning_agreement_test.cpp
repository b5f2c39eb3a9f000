// Capacities, learners and the mechanism, against the reference on the same doubles.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "fast/exact_twins.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::fast {
namespace {

double unit(std::mt19937_64& random) {
  return static_cast<double>((random() >> 11U) + 1) * 0x1p-53;
}

/// One learner from each engine, shown the same tasks.
class Twins {
 public:
  Twins(LearnerKind kind, const JobSettings& settings, WorkerId worker = 0)
      : settings_(settings),
        worker_(worker),
        fast_(make_learner(kind, settings)),
        exact_(make_learner(twin(kind), twin(settings))) {}

  void observe(const Task& task) {
    fast_->observe(worker_, task);
    exact_->observe(worker_,
                    {from_double(task.fraction), from_double(task.duration), twin(task.failed_at)});
  }

  /// The reference rounds outwards to the next double, so no safe double is inside its index.
  Indices checked_indices(std::uint64_t job) {
    const Indices fast = fast_->indices(worker_, job);
    const reference::Indices exact = exact_->indices(worker_, job);
    const auto expect_slack = [&](const char* index, const Rational& slack, double max) {
      EXPECT_TRUE(0 <= slack && slack <= from_double(index_error * max))
          << index << " at job " << job << " is outside by " << reference::to_readable(slack);
    };
    expect_slack("mjct_lower", exact.mjct_lower - from_double(fast.mjct_lower), settings_.mjct_max);
    expect_slack("mjct_upper", from_double(fast.mjct_upper) - exact.mjct_upper, settings_.mjct_max);
    expect_slack("mttf_lower", exact.mttf_lower - from_double(fast.mttf_lower), settings_.mttf_max);
    expect_slack("mttf_upper", from_double(fast.mttf_upper) - exact.mttf_upper, settings_.mttf_max);
    return fast;
  }

 private:
  JobSettings settings_;
  WorkerId worker_;
  std::unique_ptr<Learner> fast_;
  std::unique_ptr<reference::Learner> exact_;
};

TEST(CapacityAgreement, IsTheExactCapacityRoundedDown) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 5000; ++round) {
    const auto number = [&] {
      return round % 2 == 0 ? static_cast<double>(1 + random() % 12)
                            : std::ldexp(unit(random), static_cast<int>(random() % 60) - 30);
    };
    const std::array epsilons{unit(random), 0x1p-70 * unit(random), 1 - 0x1p-53};
    const JobSettings settings{.constraints = {number(), epsilons[round / 100 % 3]}};
    const std::array means{number(), number(), number()};
    const Rational exact = capacity(twin(settings).constraints, from_double(means[0]),
                                    from_double(means[1]), from_double(means[2]));
    ASSERT_EQ(capacity(settings.constraints, means[0], means[1], means[2]),
              reference::to_double(exact, reference::Rounding::down))
        << "round " << round;
  }
}

TEST(CapacityAgreement, StaysAValidInputForClearing) {
  EXPECT_EQ(capacity({}, max_magnitude, min_magnitude, min_magnitude), 0);
  EXPECT_EQ(capacity({}, min_magnitude, max_magnitude, max_magnitude), max_magnitude);
}

TEST(LearnerAgreement, HoldsAlongRandomHistoriesAtAnyScaleAndForJobsInAnyOrder) {
  std::mt19937_64 random(2);
  for (const LearnerKind kind : both_learners) {
    int inside_all_ranges = 0;
    for (const double scale : {1.0, 0x1p-180, 0x1p180}) {
      for (const double sigma : {0.0, 0.25, 1.5}) {
        const JobSettings settings{{},        scale / 9, 9 * scale, scale / 99,
                                   9 * scale, sigma,     scale / 2, 0.05};
        Twins twins(kind, settings, sigma == 0 ? ~WorkerId{0} : 3);
        for (int task = 0; task < 700 && !HasFailure(); ++task) {
          const double fraction = unit(random);
          const double duration = 2 * fraction * scale * std::pow(unit(random), -0.5);
          const double failure = -2 * scale * std::log(unit(random));
          twins.observe(
              {fraction, duration, failure < duration ? std::optional(failure) : std::nullopt});
          const Indices found = twins.checked_indices(1 + (random() >> (3 + random() % 61)));
          inside_all_ranges +=
              settings.mjct_min < found.mjct_lower && found.mjct_upper < settings.mjct_max &&
              settings.mttf_min < found.mttf_lower && found.mttf_upper < settings.mttf_max;
        }
      }
    }
    EXPECT_GT(inside_all_ranges, 1500) << "clamping must not hide the formulas";
  }
}

TEST(LearnerAgreement, HoldsOneUlpEitherSideOfTheTruncationThreshold) {
  const JobSettings settings{.mjct_min = 1, .radius_factor = 0};
  for (const std::uint64_t job : {1ULL, 3ULL, 1000ULL, 123'456'789ULL, (1ULL << 62U) - 1}) {
    const double level = 4 * std::log(std::max(2.0, static_cast<double>(job)));
    double duration = 0.3 * 100 * std::sqrt(std::exp(0.0625) / level) * (1 - 0x1p-49);
    int counted = 0;
    constexpr int steps = 40;
    for (int step = 0; step < steps; ++step, duration = std::nextafter(duration, HUGE_VAL)) {
      Twins twins(LearnerKind::robust_ucb, settings);
      twins.observe({0.3, duration});
      counted += twins.checked_indices(job).mjct_upper > 1;
    }
    EXPECT_GT(counted, 0);
    EXPECT_LT(counted, steps);
  }
}

TEST(LearnerAgreement, HoldsWhereTheMeanAndTheRadiusCancel) {
  const double radius = 0.01 * 100 * std::sqrt(std::exp(49.0) * 4 * std::log(2));
  Twins twins(LearnerKind::robust_ucb, {.sigma = 7, .radius_factor = 0.01});
  twins.observe({1, radius + 70});
  EXPECT_NEAR(twins.checked_indices(2).mjct_lower, 70, 0.01);
}

TEST(LearnerAgreement, HoldsWhereTheSequentialWidthIsNearlyOne) {
  // With no variance, the width after 12 tasks is ln(25856 / error_probability) / 18.
  const double probability = 25856 * std::exp(-18 * (1 - 1e-9));
  Twins twins(LearnerKind::sequential, {.sigma = 0, .error_probability = probability});
  for (int task = 0; task < 12; ++task) {
    twins.observe({1, 70e-9});
  }
  EXPECT_NEAR(twins.checked_indices(1).mjct_upper, 70, 0.01);
}

TEST(LearnerAgreement, HoldsOnTheMostExtremeTasks) {
  for (const LearnerKind kind : both_learners) {
    for (const double fraction : {min_task_magnitude, 1.0, max_magnitude}) {
      for (const double duration : {0.0, min_task_magnitude, 0.1, max_magnitude}) {
        Twins twins(kind, {.mjct_min = min_magnitude, .mttf_min = min_magnitude});
        for (int task = 1; task < 40; ++task) {
          twins.observe({fraction, duration, duration});
          twins.checked_indices(task);
        }
      }
    }
  }
}

TEST(LearnerAgreement, ErrorDoesNotGrowWithTheNumberOfSamples) {
  for (const LearnerKind kind : both_learners) {
    // Robust UCB's samples of the MTTF are all 0.1, which the range must not clamp.
    const JobSettings settings{.mttf_min = 0.01,
                               .mttf_max = kind == LearnerKind::robust_ucb ? 0.2 : 35};
    Twins twins(kind, settings);
    for (int task = 0; task < 200'000; ++task) {
      twins.observe({1, 60.1, task % 2 == 0 ? 0.1 : 59.9});
    }
    const Indices indices = twins.checked_indices(200'001);
    EXPECT_LT(indices.mjct_upper, 70);
    EXPECT_GT(indices.mttf_lower, settings.mttf_min);
    EXPECT_LT(indices.mttf_upper, settings.mttf_max);
  }
}

TEST(ExplorationAgreement, SchedulesTheSameJobs) {
  std::vector<std::uint64_t> jobs{job_limit - 1};
  for (std::uint64_t small = 1; small < 3000; ++small) {
    const std::uint64_t cube = small * small * small * 170'031'464;  // 554^3: a schedule boundary.
    jobs.insert(jobs.end(), {small, cube - 1, cube, cube + 1});
  }
  for (const std::uint64_t job : jobs) {
    const std::uint64_t usual = explorations_among(job);
    for (const std::uint64_t first : {std::uint64_t{0}, usual - 1, usual, job - 1, job, ~job}) {
      const Schedule fast{Rule::td_ucb_separated, first};
      const reference::Schedule exact{reference::Rule::td_ucb_separated, first};
      ASSERT_EQ(fast.explorations_among(job), exact.explorations_among(job)) << job << ' ' << first;
      ASSERT_EQ(fast.explores(job), exact.explores(job)) << job << ' ' << first;
    }
  }
}

void expect_same_history(const Terms& terms, LearnerKind kind) {
  constexpr std::array<WorkerId, 5> crew{7, 2, 900, 0, 4};
  std::mt19937_64 random(3);
  Mechanism fast(terms, kind);
  reference::Mechanism exact(twin(terms), twin(kind));
  for (int job = 0; job < 150; ++job) {
    std::vector<Bid> bids;
    std::vector<reference::Bid> exact_bids;
    for (const WorkerId worker : crew) {
      if (random() % 5 != 0) {
        bids.push_back({worker, static_cast<double>(10 * (random() % 11))});
        exact_bids.push_back({worker, from_double(bids.back().price)});
      }
    }
    const ClearedJob& cleared = fast.clear(bids);
    const reference::ClearedJob expected = exact.clear(exact_bids);
    ASSERT_EQ(cleared.exploration, expected.exploration);
    ASSERT_NEAR(cleared.totals.total_payment, reference::to_double(total_payment(expected.outcome)),
                1e-9);
    for (std::size_t place = 0; place < bids.size(); ++place) {
      const Rational& share = expected.outcome.allocation[place];
      ASSERT_EQ(cleared.allocation[place] > 0, share > 0);
      ASSERT_NEAR(cleared.allocation[place], reference::to_double(share), 1e-11);
      ASSERT_NEAR(cleared.payments[place], reference::to_double(expected.outcome.payments[place]),
                  1e-9);
      if (share > 0) {
        Observation seen{bids[place].worker, cleared.allocation[place] * (40 + 20 * unit(random))};
        if (const double life = -20 * std::log(unit(random)); life < seen.duration) {
          seen.failed_at = life;
        }
        fast.observe({&seen, 1});
        exact.observe(std::vector{
            reference::Observation{seen.worker, from_double(seen.duration), twin(seen.failed_at)}});
      }
    }
  }
  EXPECT_LT(fast.indices(2).mjct_upper, terms.settings.mjct_max);
  EXPECT_TRUE(std::ranges::any_of(crew, [&](WorkerId worker) {
    return fast.indices(worker).mttf_lower > terms.settings.mttf_min;
  }));
}

TEST(MechanismAgreement, HoldsForEveryRuleAndLearnerAsWorkersComeAndGo) {
  Terms terms{.demand = 0.7, .ceiling = 100};
  // The failure bound binds at first, and the deadline once the lower index of MTTF is above 2.7.
  terms.settings = {{31, 0.99999}, 10, 100, 1.5, 35, 0.1, 5, 0.02, 0.5};
  for (const LearnerKind kind : both_learners) {
    for (const reference::Rule rule : reference::all_rules) {
      SCOPED_TRACE(name(rule));
      terms.rule = static_cast<Rule>(rule);
      terms.tasks.reset();
      expect_same_history(terms, kind);
      terms.tasks = 7;
      expect_same_history(terms, kind);
    }
    Terms early = terms;
    early.rule = Rule::td_ucb_separated;
    early.explore_first = 45;  // The usual schedule catches up at job 107.
    expect_same_history(early, kind);
  }
}

}  // namespace
}  // namespace tducb::fast
