// The test of the promises: silent on honest tasks, and quick on others.
#include "tducb/fast/promises.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <functional>

#include "support/chance.hpp"

namespace tducb::fast {
namespace {

constexpr Promised paper_promises{.epsilon = 0.01, .deadline = 50};

using TaskOfJob = std::function<TaskOutcome(std::uint64_t job, WorkerId worker)>;

std::vector<Alarm> alarms_after(const Promised& promised, std::uint64_t jobs, WorkerId workers,
                                const TaskOfJob& outcome) {
  PromiseMonitor monitor(promised);
  std::vector<TaskOutcome> tasks(workers);
  for (std::uint64_t job = 1; job <= jobs; ++job) {
    for (WorkerId worker = 0; worker < workers; ++worker) {
      tasks[worker] = outcome(job, worker);
    }
    monitor.add(job, tasks);
  }
  return monitor.alarms();
}

TEST(Promises, RaiseNoAlarmOnAThousandLedgersThatSitOnBothBounds) {
  Chance chance(1);
  for (int ledger = 0; ledger < 1000; ++ledger) {
    const double shape = ledger % 2 == 0 ? 0.25 : 1;
    const auto honest = [&](std::uint64_t, WorkerId worker) {
      return TaskOutcome{worker, chance.log_normal(50, shape), chance.happens(0.01)};
    };
    ASSERT_EQ(alarms_after(paper_promises, 1000, 5, honest).size(), 0) << ledger;
  }
}

TEST(Promises, CatchTwiceEpsilonInAFewThousandTasks) {
  Chance chance(2);
  std::vector<int> tasks_needed;
  for (int run = 0; run < 101; ++run) {
    PromiseMonitor monitor({.epsilon = 0.01});
    int tasks = 0;
    while (monitor.alarms().empty() && tasks < 100'000) {
      const TaskOutcome task{.failed = chance.happens(0.02)};
      monitor.add(++tasks, {&task, 1});
    }
    tasks_needed.push_back(tasks);
  }
  std::ranges::sort(tasks_needed);
  RecordProperty("median", tasks_needed[50]);
  RecordProperty("most", tasks_needed.back());
  EXPECT_LT(tasks_needed[50], 6000);
  EXPECT_LT(tasks_needed.back(), 15'000);
}

TEST(Promises, AllowTheTasksOfAJobToFailTogetherButNotTooOften) {
  for (const std::uint64_t every : {100, 25}) {
    const auto outage = [&](std::uint64_t job, WorkerId worker) {
      return TaskOutcome{worker, 10, job % every == 0};
    };
    EXPECT_EQ(alarms_after(paper_promises, 3000, 50, outage).empty(), every == 100);
  }
}

TEST(Promises, FindTheStretchThatALongGoodRecordSurrounds) {
  Chance chance(3);
  const auto slow_spell = [&](std::uint64_t job, WorkerId worker) {
    const bool is_slow = worker == 1 && job > 50'000 && job <= 50'400;
    return TaskOutcome{worker * 0x9e3779b97f4a7c15U, chance.log_normal(is_slow ? 62.5 : 30, 0.25)};
  };
  const std::vector<Alarm> alarms = alarms_after(paper_promises, 60'000, 3, slow_spell);
  ASSERT_EQ(alarms.size(), 1);
  EXPECT_EQ(alarms[0].promise, Promise::mean_duration);
  EXPECT_EQ(alarms[0].worker, 0x9e3779b97f4a7c15U);
  EXPECT_NEAR(static_cast<double>(alarms[0].first_job), 50'001, 10);
  EXPECT_NEAR(static_cast<double>(alarms[0].last_job), 50'400, 10);
  EXPECT_NEAR(alarms[0].observed, 62.5, 2);
}

TEST(Promises, DoNotCutASteadyExcessDownToItsWorstSpell) {
  const auto steady = [](std::uint64_t job, WorkerId worker) {
    return TaskOutcome{worker, 10, job % (job > 1000 && job <= 1300 ? 5 : 50) == 0};
  };
  const Alarm alarm = alarms_after(paper_promises, 100'000, 1, steady).at(0);
  EXPECT_EQ(alarm.first_job, 50);
  EXPECT_EQ(alarm.last_job, 100'000);
}

TEST(Promises, DoNotMistakeALogOfOnlyTheFailuresForABrokenPromise) {
  const auto only_failures = [](std::uint64_t job, WorkerId worker) {
    return job % 100 == 0 ? TaskOutcome{worker, 60, true} : TaskOutcome{worker};
  };
  EXPECT_EQ(alarms_after(paper_promises, 20'000, 1, only_failures).size(), 0);
}

TEST(Promises, BoundTheLateTasksOnlyWithALateProbability) {
  const auto third_late = [](std::uint64_t job, WorkerId worker) {
    return TaskOutcome{worker, job % 3 == 0 ? 60 : 30};
  };
  const Promised seldom_late{.deadline = 50, .late_probability = 0.1};
  EXPECT_EQ(alarms_after(paper_promises, 999, 1, third_late).size(), 0);
  const std::vector<Alarm> alarms = alarms_after(seldom_late, 999, 1, third_late);
  ASSERT_FALSE(alarms.empty());
  EXPECT_EQ(alarms[0].promise, Promise::late_rate);
  EXPECT_NEAR(alarms[0].observed, 1.0 / 3, 0.01);
  const auto on_the_dot = [](std::uint64_t, WorkerId worker) {
    return TaskOutcome{worker, std::nextafter(50, 51)};
  };
  EXPECT_EQ(alarms_after(seldom_late, 999, 1, on_the_dot).size(), 0);
}

TEST(Promises, RefuseWhatCannotBeTested) {
  EXPECT_THROW(PromiseMonitor({.epsilon = 0}), InvalidInput);
  EXPECT_THROW(PromiseMonitor({.epsilon = 2}), InvalidInput);
  EXPECT_THROW(PromiseMonitor({.late_probability = 0.1}), InvalidInput);
  PromiseMonitor monitor(paper_promises);
  for (const double duration : {-1.0, HUGE_VAL, std::nan("")}) {
    EXPECT_THROW(monitor.add(1, std::vector<TaskOutcome>{{0, 1e30}, {1, duration}}), InvalidInput);
  }
  EXPECT_EQ(monitor.alarms().size(), 0);
}

}  // namespace
}  // namespace tducb::fast
