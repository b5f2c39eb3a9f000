// Tasks that end late, in any order, or never: on both engines.
#include <gmock/gmock.h>

#include <map>

#include "exact_twins.hpp"
#include "support/chance.hpp"

namespace tducb::fast {
namespace {

/// With no radius, the upper index of MJCT is the mean of the samples. A newcomer may take 5/8.
constexpr Terms overlapping{.ceiling = 100,
                            .settings = {.constraints = {50, 0.9},
                                         .mjct_min = 10,
                                         .mjct_max = 80,
                                         .mttf_min = 100,
                                         .mttf_max = 900,
                                         .radius_factor = 0},
                            .open_for = 100};

struct FastEngine {
  using Refusal = InvalidInput;
  Mechanism mechanism;

  explicit FastEngine(const Terms& terms) : mechanism(terms) {}
  double share_of_last(const std::vector<Bid>& bids) {
    return mechanism.clear(bids).allocation.back();
  }
  void observe(std::uint64_t job, WorkerId worker, double duration) {
    mechanism.observe_job(job, std::vector<Observation>{{worker, duration}});
  }
  [[nodiscard]] double mjct(WorkerId worker) const { return mechanism.indices(worker).mjct_upper; }
};

struct ExactEngine {
  using Refusal = reference::InvalidInput;
  reference::Mechanism mechanism;

  explicit ExactEngine(const Terms& terms) : mechanism(twin(terms)) {}
  double share_of_last(const std::vector<Bid>& bids) {
    std::vector<reference::Bid> exact;
    exact.reserve(bids.size());
    for (const auto& [worker, price] : bids) {
      exact.push_back({worker, from_double(price)});
    }
    return reference::to_double(mechanism.clear(exact).outcome.allocation.back());
  }
  void observe(std::uint64_t job, WorkerId worker, double duration) {
    mechanism.observe_job(job,
                          std::vector<reference::Observation>{{worker, from_double(duration)}});
  }
  [[nodiscard]] double mjct(WorkerId worker) const {
    return reference::to_double(mechanism.indices(worker).mjct_upper);
  }
};

template <class Engine>
class Overlap : public ::testing::Test {};
using Engines = ::testing::Types<FastEngine, ExactEngine>;
struct EngineName {
  template <class Engine>
  static std::string GetName(int /*place*/) {
    return std::is_same_v<Engine, FastEngine> ? "fast" : "exact";
  }
};
TYPED_TEST_SUITE(Overlap, Engines, EngineName);

const std::vector<Bid> alone{{0, 10}};

TYPED_TEST(Overlap, ATaskIsDividedByItsOwnJobsShare) {
  TypeParam engine(overlapping);
  const double small = engine.share_of_last({{1, 5}, {0, 10}});
  ASSERT_LT(small, engine.share_of_last(alone));
  engine.observe(1, 0, 28 * small);
  EXPECT_NEAR(engine.mjct(0), 28, 1e-9);
}

TYPED_TEST(Overlap, AnOpenTaskHoldsBackTheLaterOnes) {
  TypeParam engine(overlapping);
  const double share = engine.share_of_last(alone);
  engine.share_of_last(alone);
  engine.observe(2, 0, 12 * share);
  EXPECT_EQ(engine.mjct(0), 80);
  engine.observe(1, 0, 30 * share);
  EXPECT_NEAR(engine.mjct(0), 21, 1e-9);
}

TYPED_TEST(Overlap, GivingUpNeverRaisesACapacity) {
  TypeParam engine(overlapping);
  const double share = engine.share_of_last(alone);
  for (int job = 2; job <= 5; ++job) {
    engine.share_of_last(alone);
  }
  engine.observe(2, 0, 20 * share);
  engine.mechanism.give_up(1, 0);
  EXPECT_EQ(engine.share_of_last(alone), 0.625);
  engine.observe(3, 0, 20 * share);
  const double after_one = 20 / (1 - std::sqrt(std::expm1(0.0625) / 2));
  EXPECT_NEAR(engine.mjct(0), after_one, 1e-9);
  engine.observe(5, 0, 10 * share);
  engine.mechanism.give_up(4, 0);
  EXPECT_GT(engine.mjct(0), after_one + 1);
}

TYPED_TEST(Overlap, ATaskIsGivenUpWhenItsTimeIsOver) {
  Terms terms = overlapping;
  terms.open_for = 2;
  TypeParam engine(terms);
  engine.observe(1, 0, 20 * engine.share_of_last(alone));
  for (int job = 2; job <= 4; ++job) {
    engine.share_of_last(alone);
  }
  EXPECT_NEAR(engine.mjct(0), 20, 1e-9);
  engine.share_of_last(alone);
  EXPECT_GT(engine.mjct(0), 25);
  EXPECT_THAT([&] { engine.observe(2, 0, 1); },
              ::testing::ThrowsMessage<typename TypeParam::Refusal>(
                  ::testing::HasSubstr("in job 2, which is older than open_for allows")));
  engine.observe(3, 0, 1);
}

TYPED_TEST(Overlap, WhatIsNoOpenTaskIsRefusedAndChangesNothing) {
  TypeParam engine(overlapping);
  const double share = engine.share_of_last(alone);
  engine.share_of_last(alone);
  engine.share_of_last(alone);
  engine.observe(1, 0, 20 * share);
  engine.mechanism.give_up(3, 0);
  const double before = engine.mjct(0);
  for (const auto& [job, worker] : {std::pair(0, 0), {4, 0}, {1, 0}, {3, 0}, {2, 7}}) {
    EXPECT_THROW(engine.observe(job, worker, 1), typename TypeParam::Refusal) << job;
    EXPECT_THROW(engine.mechanism.give_up(job, worker), typename TypeParam::Refusal) << job;
  }
  EXPECT_THROW(engine.observe(2, 0, -1), typename TypeParam::Refusal);
  EXPECT_EQ(engine.mjct(0), before);
  engine.observe(2, 0, 10 * share);
  EXPECT_LT(engine.mjct(0), before);
}

// Bids decide who works in a job that does not explore, so nothing about it may move a capacity.
TYPED_TEST(Overlap, OnlyExplorationsHoldBackOrCountAsGivenUpWhenSeparated) {
  Terms terms = overlapping;
  terms.rule = Rule::td_ucb_separated;
  terms.open_for = 3;
  TypeParam engine(terms);
  TypeParam busy(terms);
  for (std::uint64_t job = 1; job <= 60; ++job) {
    const bool explores = is_exploration(job);
    const double share = engine.share_of_last(explores ? alone : std::vector<Bid>{{1, 10}});
    busy.share_of_last(alone);
    if (explores) {
      engine.observe(job, 0, static_cast<double>(10 + job % 7) * share);
      busy.observe(job, 0, static_cast<double>(10 + job % 7) * share);
    } else if (job % 2 == 0) {
      busy.mechanism.give_up(job, 0);
    }
    ASSERT_EQ(busy.mjct(0), engine.mjct(0)) << job;
  }
  EXPECT_LT(busy.mjct(0), 20);
}

/// Five of the paper's kind of workers get a job every 30. A task is reported when it ends, or
/// `review` later if it failed. Returns the part of all tasks that were beyond a constraint, and
/// how much of its true capacity the cheapest worker has in the end.
std::pair<double, double> run_with_late_outcomes(const Terms& terms, double review) {
  const std::vector<Bid> bids{{0, 10}, {1, 20}, {2, 30}, {3, 40}, {4, 50}};
  const auto mjct = [](WorkerId worker) { return 55 + 5 * static_cast<double>(worker); };
  const double mttf = (terms.settings.mttf_min + terms.settings.mttf_max) / 2;
  const auto most = [&](WorkerId id) {
    return capacity(terms.settings.constraints, mjct(id), mttf);
  };
  Chance chance(1);
  Mechanism mechanism(terms, LearnerKind::sequential);
  std::multimap<double, std::pair<std::uint64_t, Observation>> running;
  double tasks = 0;
  double beyond = 0;
  double trust = 0;
  for (std::uint64_t job = 1; job <= 20'000; ++job) {
    const double now = 30 * static_cast<double>(job);
    for (; !running.empty() && running.begin()->first <= now; running.erase(running.begin())) {
      const auto& [given_in, seen] = running.begin()->second;
      if (job - 1 - given_in <= terms.open_for.value_or(0)) {
        mechanism.observe_job(given_in, {&seen, 1});
      }
    }
    const ClearedJob& cleared = mechanism.clear(bids);
    trust = cleared.capacities[0] / most(0);
    for (WorkerId worker = 0; worker < bids.size(); ++worker) {
      if (const double share = cleared.allocation[worker]; share > 0) {
        ++tasks;
        beyond += share > most(worker) ? 1 : 0;
        Observation seen{worker, share * chance.log_normal(mjct(worker), 0.25)};
        if (const double life = chance.exponential(mttf); life < seen.duration) {
          seen.failed_at = life;
        }
        running.insert({now + seen.duration + (seen.failed_at ? review : 0), {job, seen}});
      }
    }
  }
  return {beyond / tasks, trust};
}

TEST(LateOutcomes, BreakNeitherConstraintOnceTasksMayStayOpen) {
  const Terms deadline_binds{
      .ceiling = 100, .settings = {.constraints = {30, 0.5}, .mttf_min = 1e5, .mttf_max = 1e5}};
  const Terms failures_bind{
      .ceiling = 100, .settings = {.constraints = {30, 0.2}, .mttf_min = 40, .mttf_max = 140}};
  for (auto [terms, review] : {std::pair(deadline_binds, 0.0), {failures_bind, 600.0}}) {
    EXPECT_GT(run_with_late_outcomes(terms, review).first, 0.3);
    terms.open_for = 30;
    const auto [beyond, trust] = run_with_late_outcomes(terms, review);
    EXPECT_EQ(beyond, 0);
    EXPECT_GT(trust, 0.85);
    terms.open_for = 0;  // Just the slow tasks, or the failed ones, are now given up.
    EXPECT_EQ(run_with_late_outcomes(terms, review).first, 0);
  }
}

// Sorted by duration, honest tasks end with a long run of late ones.
TEST(LateOutcomes, RaiseAnAlarmByWhatTheyAreAndNotByTheOrderInWhichTheyCome) {
  for (const double mean : {50, 60}) {
    Terms terms = overlapping;
    terms.open_for = 2000;
    Mechanism mechanism(terms);
    Chance chance(1);
    std::multimap<double, std::uint64_t> jobs_by_duration;
    while (mechanism.jobs_cleared() < 2000) {
      jobs_by_duration.emplace(chance.log_normal(mean, 0.25), mechanism.clear(alone).number);
    }
    for (const auto& [duration, job] : jobs_by_duration) {
      mechanism.observe_job(job, std::vector<Observation>{{0, duration}});
    }
    EXPECT_EQ(mechanism.alarms().size(), mean == 50 ? 0 : 2);
  }
}

TEST(WorkerIds, ThatAreHashesLearnMoreSlowlyThanThoseOfEnrolment) {
  const auto learner = make_learner(LearnerKind::sequential, {.mjct_min = 10});
  constexpr WorkerId hash = 0x9e3779b97f4a7c15U;
  for (int task = 0; task < 100; ++task) {
    learner->observe(3, {1, 50});
    learner->observe(hash, {1, 50});
  }
  EXPECT_LT(learner->indices(3, 101).mjct_upper, 75);
  EXPECT_EQ(learner->indices(hash, 101).mjct_upper, 100);
}

}  // namespace
}  // namespace tducb::fast
