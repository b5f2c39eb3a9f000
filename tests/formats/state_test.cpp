// The saved states of fast::Mechanism. Like the other samples, they never change.
#include <gtest/gtest.h>

#include "cli/support/sandbox.hpp"
#include "tducb/fast/mechanism.hpp"

namespace tducb::fast {
namespace {

// In each of 300 jobs, worker 0 took 20 and worker 1 took 30 for a whole job, and worker 1 failed
// halfway through every other task. Worker 0 gave up job 100. Its task of job 298 is still open,
// and holds back the next two.
TEST(Formats, State1OpensWhole) {
  const Terms terms{.ceiling = 100,
                    .settings = {.constraints = {12, 0.1},
                                 .mjct_min = 10,
                                 .mjct_max = 60,
                                 .mttf_min = 200,
                                 .mttf_max = 900,
                                 .radius_factor = 0.25,
                                 .late_probability = 0.5},
                    .open_for = 5};
  struct Sample {
    const char* file;
    LearnerKind learner;
    double before;
    double after;
  };
  for (const auto& [file, learner, before, after] :
       {Sample{"state-robust-ucb-1.bin", LearnerKind::robust_ucb, 24.524763924823, 24.496891817598},
        Sample{"state-sequential-1.bin", LearnerKind::sequential, 23.789469199493,
               23.753922099823}}) {
    Mechanism mechanism = Mechanism::restore(
        terms, learner, testing::read_file(std::string(TDUCB_SOURCE_DIR "/tests/formats/") + file));
    EXPECT_EQ(mechanism.jobs_cleared(), 300);
    EXPECT_NEAR(mechanism.indices(0).mjct_upper, before, 1e-9);
    const std::vector<Observation> late{{0, 9}};
    EXPECT_THROW(mechanism.observe_job(299, late), InvalidInput);
    mechanism.observe_job(298, late);
    EXPECT_NEAR(mechanism.indices(0).mjct_upper, after, 1e-9);
    const Alarm alarm = mechanism.alarms().back();
    EXPECT_EQ(alarm.promise, Promise::failure_rate);
    EXPECT_EQ(alarm.worker, 1);
    EXPECT_EQ(alarm.last_job, 300);
    EXPECT_NEAR(alarm.observed, 0.5, 0.01);
  }
}

}  // namespace
}  // namespace tducb::fast
