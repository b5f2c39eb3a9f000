// The deadline in probability, in both engines: against the C library, each other, and simulation.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "fast/exact_twins.hpp"
#include "tducb/fast/simulation.hpp"

namespace tducb::fast {
namespace {

JobSettings with_lateness(double sigma, double chance, double deadline = 22) {
  return {.constraints = {deadline, 0.99}, .sigma = sigma, .late_probability = chance};
}

/// The chance that a log-normal duration with this mean and shape exceeds the deadline.
long double chance_of_lateness(long double mean, long double shape, long double deadline) {
  const long double z = std::log(deadline / mean) / shape + shape / 2;
  return std::erfc(z / std::numbers::sqrt2_v<long double>) / 2;
}

constexpr std::array late_chances{0x1p-40, 1e-9, 1e-4, 0.01, 0.05, 0.3, 0.49};
constexpr std::array late_shapes{0.01, 0.25, 1.0, 3.0, 10.0};

TEST(Lateness, NoShapeUpToSigmaExceedsTheProbabilityAndTheWorstMeetsIt) {
  for (const double chance : late_chances) {
    for (const double sigma : late_shapes) {
      const double mean = constraints_on_means(with_lateness(sigma, chance)).deadline;
      long double worst = 0;
      for (int step = 1; step <= 5000; ++step) {
        worst = std::max(worst, chance_of_lateness(mean, sigma * step / 5000, 22));
      }
      EXPECT_LE(worst, chance) << "sigma " << sigma;
      EXPECT_GT(worst, chance * 0.9999) << "sigma " << sigma;
    }
  }
}

TEST(Lateness, TheFastMeanIsJustBelowTheExactOne) {
  for (const double chance : late_chances) {
    for (const double sigma : late_shapes) {
      for (const double deadline : {0x1p-150, 0.1, 22.0, 0x1p200}) {
        const JobSettings settings = with_lateness(sigma, chance, deadline);
        const Rational exact = constraints_on_means(twin(settings)).deadline;
        const Rational mean = from_double(constraints_on_means(settings).deadline);
        EXPECT_LE(mean, exact) << chance << ' ' << sigma;
        EXPECT_GE(mean, exact * from_double(1 - 0x1p-46)) << chance << ' ' << sigma;
      }
    }
  }
}

TEST(Lateness, TheDeadlineOnTheMeanIsNeverRelaxed) {
  for (const JobSettings& settings : {with_lateness(0, 0.01), with_lateness(2, 0.5),
                                      with_lateness(2, 0.9), JobSettings{.constraints = {22}}}) {
    EXPECT_EQ(constraints_on_means(settings).deadline, 22);
    EXPECT_EQ(constraints_on_means(twin(settings)).deadline, 22);
  }
  const JobSettings barely = with_lateness(min_magnitude, std::nextafter(0.5, 0));
  EXPECT_LE(constraints_on_means(barely).deadline, 22);
  EXPECT_LE(constraints_on_means(twin(barely)).deadline, 22);
}

TEST(Lateness, TasksAtCapacityAreLateAsOftenAsStated) {
  constexpr int tasks = 200'000;
  const auto late_rate = [](double sigma, double true_shape) {
    const SimulatedWorker worker{1, 60, 30};
    const double share = pessimistic_capacity(with_lateness(sigma, 0.05), {60, 60, 30, 30});
    Workforce workforce({&worker, 1}, true_shape, {});
    double late = 0;
    for (int task = 0; task < tasks; ++task) {
      late += workforce.perform({&share, 1}).at(0).duration > 22 ? 1 : 0;
    }
    return late / tasks;
  };
  const double margin = 4 * std::sqrt(0.05 * 0.95 / tasks);
  EXPECT_NEAR(late_rate(0.25, 0.25), 0.05, margin);
  EXPECT_LT(late_rate(0.25, 0.2), 0.05 - margin);
  EXPECT_GT(late_rate(0.25, 0.3), 0.05 + margin) << "sigma is understated";
  // Where sigma is above the normal quantile, a smaller shape is the worst.
  EXPECT_NEAR(late_rate(3, 1.645), 0.05, margin);
  EXPECT_LT(late_rate(3, 3), 0.05 - margin);
}

TEST(Lateness, BothEnginesRefuseAProbabilityOutOfRange) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  for (const double chance : {-0.1, 0.0, 0x1p-41, 1.0}) {
    const JobSettings settings = with_lateness(0.25, chance);
    EXPECT_THAT([&] { validate(settings); },
                ThrowsMessage<InvalidInput>(HasSubstr("the late probability is")));
    EXPECT_THAT([&] { validate(twin(settings)); },
                ThrowsMessage<reference::InvalidInput>(HasSubstr("the late probability is")));
  }
  EXPECT_THAT([] { validate(with_lateness(1, 0.01, min_magnitude)); },
              ThrowsMessage<InvalidInput>(HasSubstr("less its margin for lateness")));
}

}  // namespace
}  // namespace tducb::fast
