#include "tducb/fast/mechanism.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

namespace tducb::fast {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

auto refused(const char* cause) { return testing::ThrowsMessage<InvalidInput>(HasSubstr(cause)); }

/// Before any learning, each worker may take half of a job.
const Terms halves{.ceiling = 100, .settings = {.constraints = {50, 0.9}, .radius_factor = 0}};
const std::vector<Bid> three_bids{{5, 10}, {1, 20}, {3, 50}};

TEST(Mechanism, KeepsCapacitiesExactSoThatNoSliverIsLeft) {
  Mechanism mechanism(halves);
  const ClearedJob& job = mechanism.clear(three_bids);
  EXPECT_THAT(job.allocation, ElementsAre(0.5, 0.5, 0));
  EXPECT_THAT(job.payments, ElementsAre(25, 25, 0));
}

TEST(Mechanism, CoversAJobWithThirdsWhenItCountsWholeTasks) {
  Terms terms = halves;
  terms.settings.mjct_max = 150;
  terms.tasks = 3;
  const auto learner = make_learner(LearnerKind::sequential, terms.settings);
  const ClearedJob job = clear_job(terms, *learner, 1, three_bids);
  EXPECT_EQ(job.totals.shortfall, 0);
  EXPECT_THAT(job.allocation, testing::Each(1.0 / 3));
}

TEST(Mechanism, PaysAnExplorationTheSameToTheLastBitWhateverIsBid) {
  Terms terms = halves;
  terms.rule = Rule::td_ucb_separated;
  terms.demand = 0.7;
  terms.ceiling = 99.9;
  const auto learner = make_learner(LearnerKind::sequential, terms.settings);
  for (terms.tasks = 2; *terms.tasks < 300; ++*terms.tasks) {
    const auto payments = [&](double price) {
      return clear_job(terms, *learner, 1, std::vector<Bid>{{0, price}, {1, price}}).payments;
    };
    EXPECT_EQ(payments(0), payments(terms.ceiling)) << *terms.tasks << " tasks";
  }
}

TEST(Mechanism, LearnsNothingFromACallWithOneBadObservation) {
  Mechanism mechanism(halves);
  mechanism.clear(three_bids);
  const Indices before = mechanism.indices(5);
  const Observation good{5, 30};
  const std::vector<std::pair<Observation, const char*>> faults{
      {{1, -1}, "worker 1: the duration is -1, which is negative"},
      {{1, std::nan("")}, "not a finite number"},
      {{1, 2, 3}, "the time of failure is 3, above the duration of 2"},
      {{3, 1}, "worker 3: has no task"},
      {{9, 1}, "worker 9: has no task"},
      {good, "worker 5: has no task"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { mechanism.observe(std::vector{good, fault.first}); }, refused(fault.second));
    EXPECT_EQ(mechanism.indices(5), before);
  }
  mechanism.observe({&good, 1});
  EXPECT_NEAR(mechanism.indices(5).mjct_upper, 60, 1e-9);
  EXPECT_THAT([&] { mechanism.observe({&good, 1}); }, refused("has no task"));
}

TEST(Mechanism, KeepsTheLastJobOpenWhenBidsAreRefused) {
  Mechanism mechanism(halves);
  mechanism.clear(three_bids);
  const std::vector<Bid> twice{{2, 10}, {1, 10}, {2, 20}};
  const std::vector<Bid> too_dear{{8, 101}};
  EXPECT_THAT([&] { mechanism.clear(twice); }, refused("worker 2: bids twice"));
  EXPECT_THAT([&] { mechanism.clear(too_dear); }, refused("bid of worker 8 is 101, above"));
  EXPECT_EQ(mechanism.jobs_cleared(), 1);
  mechanism.observe(std::vector<Observation>{{1, 30}});
  EXPECT_NEAR(mechanism.indices(1).mjct_upper, 60, 1e-9);
}

TEST(Mechanism, RefusesBadTerms) {
  const auto with = [](const JobSettings& settings) {
    return [=] { Mechanism({.ceiling = 1, .settings = settings}); };
  };
  EXPECT_THAT(with({.constraints = {50, 1}}), refused("epsilon is 1, but must be below 1"));
  EXPECT_THAT(with({.mjct_min = 101}), refused("mjct-min is 101, above mjct-max of 100"));
  EXPECT_THAT(with({.mttf_max = HUGE_VAL}), refused("mttf-max is inf"));
  EXPECT_THAT(with({.sigma = 11}), refused("sigma is 11"));
  EXPECT_THAT(with({.delta = 0}), refused("delta is 0"));
  EXPECT_THAT(with({.radius_factor = -1}), refused("radius factor is -1"));
  EXPECT_THAT(with({.error_probability = 0}), refused("error probability is 0"));
  EXPECT_THAT([] { Mechanism({.ceiling = 1, .tasks = 0}); }, refused("number of tasks is 0"));
  EXPECT_THAT([] { Mechanism({.ceiling = 1, .explore_first = 5}); },
              refused("explore-first is 5, but must be 0 unless"));
  EXPECT_THAT([] { Mechanism(halves, nullptr); }, refused("needs a learner"));
  // By its name, as a program may pass it. A default argument would break that.
  EXPECT_THAT(std::bind_front(is_exploration, 0), refused("job number is 0"));
  EXPECT_THAT([] { is_exploration(job_limit); }, refused("below 2^62"));
}

}  // namespace
}  // namespace tducb::fast
