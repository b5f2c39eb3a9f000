// Saved states. tests/properties/streams_test.cpp restores them at random points of random runs.
#include <gmock/gmock.h>

#include "exact_twins.hpp"
#include "support/chance.hpp"

namespace tducb::fast {
namespace {

constexpr Terms restartable{.ceiling = 100, .settings = {.constraints = {50, 0.5}}, .open_for = 5};
const std::vector<Bid> standing_bids{{0, 10}, {1, 20}, {2, 30}};

/// Clears jobs until there have been `jobs`, and observes all but the last. Returns how many
/// explore.
int run_until(Mechanism& mechanism, std::uint64_t jobs) {
  Chance chance(jobs);
  int explorations = 0;
  std::vector<Observation> done;
  while (mechanism.jobs_cleared() < jobs) {
    mechanism.observe(done);
    const ClearedJob& job = mechanism.clear(standing_bids);
    explorations += job.exploration ? 1 : 0;
    done.clear();
    for (WorkerId worker = 0; worker < standing_bids.size(); ++worker) {
      if (const double share = job.allocation[worker]; share > 0) {
        const double duration = share * chance.log_normal(60, 0.25);
        const double life = chance.exponential(30);
        done.push_back({worker, duration, life < duration ? std::optional(life) : std::nullopt});
      }
    }
  }
  return explorations;
}

auto is_refused_as(const char* cause) {
  return ::testing::ThrowsMessage<InvalidInput>(::testing::HasSubstr(cause));
}

TEST(Restart, AfterAMillionJobsGoesOnAsIfItHadNotStopped) {
  Terms terms = restartable;
  terms.rule = Rule::td_ucb_separated;
  Mechanism running(terms, LearnerKind::sequential);
  run_until(running, 1'000'000);
  Mechanism restarted = Mechanism::restore(terms, LearnerKind::sequential, running.save());
  EXPECT_LT(restarted.indices(0).mjct_upper, 65);
  EXPECT_EQ(run_until(restarted, 1'001'000), 14);
  run_until(running, 1'001'000);
  EXPECT_EQ(restarted.save(), running.save());
}

TEST(Restart, TheStateDoesNotGrowInStepWithTheJobs) {
  for (const LearnerKind learner : both_learners) {
    Mechanism mechanism(restartable, learner);
    run_until(mechanism, 100'000);
    const std::size_t early = mechanism.save().size();
    run_until(mechanism, 1'000'000);
    const std::size_t late = mechanism.save().size();
    RecordProperty(std::string(name(twin(learner))),
                   std::to_string(early) + " to " + std::to_string(late));
    // Robust UCB keeps some of the first samples of the MTTF, and those come slowly.
    EXPECT_LT(late, 2 * early);
  }
}

TEST(Restart, RefusesAStateThatIsCutOrDamagedAnywhere) {
  Mechanism mechanism(restartable);
  run_until(mechanism, 3);
  const std::string saved = mechanism.save();
  const auto restoring = [](const std::string& bytes) {
    return [=] { Mechanism::restore(restartable, LearnerKind::robust_ucb, bytes); };
  };
  for (std::size_t place = 0; place < saved.size(); ++place) {
    ASSERT_THAT(restoring(saved.substr(0, place)), is_refused_as("cut short")) << place;
    std::string damaged = saved;
    damaged[place] = static_cast<char>(damaged[place] ^ (1 << place % 8));
    ASSERT_THAT(restoring(damaged), is_refused_as("saved state")) << place;
  }
  EXPECT_THAT(restoring(saved + '\n'), is_refused_as("damaged"));
  EXPECT_THAT(restoring("job,worker,bid\n"), is_refused_as("no saved state"));
}

TEST(Restart, RefusesOtherTermsAndNamesThem) {
  const std::string saved = Mechanism(restartable).save();
  const auto under = [&](auto change) {
    Terms terms = restartable;
    change(terms);
    return [=] { Mechanism::restore(terms, LearnerKind::robust_ucb, saved); };
  };
  EXPECT_THAT(under([](Terms& terms) { terms.settings.constraints.deadline = 40; }),
              is_refused_as("other terms: deadline was 50, and is now 40"));
  EXPECT_THAT(under([](Terms& terms) { terms.open_for.reset(); }),
              is_refused_as("open_for was 5, and is now not set"));
  EXPECT_THAT(under([](Terms& terms) { terms.rule = Rule::td_ucb_separated; }),
              is_refused_as("the rule"));
  EXPECT_THAT([&] { Mechanism::restore(restartable, LearnerKind::sequential, saved); },
              is_refused_as("the learner"));
  const Mechanism own(restartable, make_learner(LearnerKind::sequential, {}));
  EXPECT_THAT([&] { return own.save(); }, is_refused_as("made from a LearnerKind"));
}

}  // namespace
}  // namespace tducb::fast
