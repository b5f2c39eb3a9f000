// What audit and clear --history say of the deadline and the failure bound.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "cli/support/task_ledger.hpp"
#include "support/chance.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

class Promises : public ::testing::Test {
 protected:
  Promises() { sandbox.write("bids.csv", "worker,bid\nann,10\nbob,20\n"); }

  Finished audit(const std::string& options) {
    return sandbox.shell("tducb audit ledger.csv" + fixed_halves + options);
  }

  json result(const std::string& ledger, const std::string& options = "") {
    sandbox.write("ledger.csv", ledger);
    json found = json::parse(audit("--format json " + options).out);
    EXPECT_EQ(found["verdict"], "pass");
    return found;
  }

  json next_job(const std::string& options = "") {
    return json::parse(sandbox
                           .shell("tducb clear bids.csv --history ledger.csv --format json" +
                                  fixed_halves + options)
                           .out);
  }

  /// Each task fails with this chance.
  OutcomeCells failing(double rate) {
    return [this, rate](int, const std::string&) { return chance.happens(rate) ? "40,7" : "40,"; };
  }

  Sandbox sandbox;
  Chance chance{1};
};

TEST_F(Promises, AFailureRateOfThriceEpsilonShowsInEveryFormat) {
  const json found = result(task_ledger(2000, failing(0.032)));
  EXPECT_EQ(found["promises"]["on_failures"], "broken");
  EXPECT_EQ(found["promises"]["on_deadline"], "kept");
  EXPECT_NEAR(found["promises"]["crew"]["failed_rate"].get<double>(), 0.032, 0.006);
  EXPECT_EQ(found["promises"]["workers"][1]["tasks"], 2000);
  const std::string words = warnings_of(found, "failure-rate").at(0)["message"];
  EXPECT_THAT(words, HasSubstr("tasks of all workers failed, against --epsilon 0.01"));
  EXPECT_TRUE(ended(audit("--strict"), 1, "was kept, and that on failures was broken.\n"));
  EXPECT_TRUE(ended(audit("--strict --format junit"), 1, "<failure message=\"The promise on"));
  EXPECT_TRUE(ended(audit("--format junit"), 0, "bob: tasks 2,000; failed "));
  EXPECT_TRUE(ended(audit("--report page.html"), 0, "unfinished  mean duration"));
  const std::string page = sandbox.read("page.html");
  EXPECT_THAT(page, HasSubstr("<main>\n<h2>The promises</h2>"));
  EXPECT_THAT(page, HasSubstr("<title>Failed and unfinished tasks</title>"));
  EXPECT_EQ(warnings_of(next_job(), "failure-rate"), warnings_of(found, "failure-rate"));
  EXPECT_TRUE(warnings_of(result(task_ledger(2000, failing(0.01))), "failure-rate").empty());
}

// A Weibull life of shape 3 seldom ends early. Bob's tasks grow from 20 to 50 when ann leaves.
TEST_F(Promises, NameThePromotedWorkerWhoTires) {
  std::string ledger = "job,worker,bid,capacity,allocation,payment,duration,failed_at\n";
  const auto task = [&](double duration, double scale) {
    const double life = scale * std::cbrt(chance.exponential(1));
    return fmt::format("{},{}", duration, life < duration ? fmt::format("{:.2f}", life) : "");
  };
  for (int job = 1; job <= 10'000; ++job) {
    if (job <= 5000) {
      ledger += fmt::format("{},ann,10,0.3,0.3,6,{}\n", job, task(30, 300));
    }
    ledger += fmt::format("{},dee,15,0.5,0.5,{},{}\n", job, job <= 5000 ? 16 : 25, task(45, 300));
    ledger += job <= 5000 ? fmt::format("{},bob,20,0.5,0.2,10,{}\n", job, task(20, 113))
                          : fmt::format("{},bob,20,0.5,0.5,25,{}\n", job, task(50, 113));
    ledger += fmt::format("{},cyd,50,0.5,0,0,,\n", job);
  }
  for (const json& found : {result(ledger, "--epsilon 0.05"), next_job("--epsilon 0.05")}) {
    const std::vector<json> warnings = warnings_of(found, "failure-rate");
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_EQ(warnings[0]["worker"], "bob");
    EXPECT_NEAR(std::stoi(warnings[0]["job"].get<std::string>()), 5000, 200);
  }
}

TEST_F(Promises, SayFromWhichJobTheTasksAreLate) {
  const std::string ledger = task_ledger(4000, [&](int job, const std::string&) {
    return fmt::format("{:.2f},", chance.log_normal(job > 3600 ? 62.5 : 40, 0.25));
  });
  sandbox.write("numbered.csv", ledger);
  const json found = result(sandbox.shell("sed '2,$s/^/lot-/' numbered.csv").out);
  EXPECT_LT(found["promises"]["crew"]["mean_duration"], 50);
  const json warning = warnings_of(found, "late-tasks").at(0);
  EXPECT_NEAR(std::stoi(warning["job"].get<std::string>().substr(4)), 3601, 10);
  EXPECT_THAT(warning["message"].get<std::string>(), HasSubstr("to job \"lot-4000\""));
}

TEST_F(Promises, ShowLateTasksAndJobsThoughOnlyTheMeanWasPromised) {
  std::string ledger = "job,worker,bid,capacity,allocation,payment,duration\n";
  for (int job = 1; job <= 500; ++job) {
    for (int worker = 1; worker <= 11; ++worker) {
      ledger += fmt::format("{},w{},{},1,1,100,{:.2f}\n", job, worker, worker,
                            chance.log_normal(46.5, 0.25));
    }
    ledger += fmt::format("{},dear,100,1,0,0,\n", job);
  }
  const json found = result(ledger, "--demand 11");
  EXPECT_EQ(found["promises"]["on_deadline"], "kept");
  EXPECT_EQ(found["promises"]["on_failures"], "not checked");
  EXPECT_NEAR(found["promises"]["crew"]["late_rate"].get<double>(), 0.34, 0.02);
  EXPECT_NEAR(found["promises"]["crew"]["late_job_rate"].get<double>(), 0.99, 0.011);
  EXPECT_TRUE(warnings_of(found, "late-tasks").empty());
  EXPECT_TRUE(ended(audit("--demand 11"), 0, "% of jobs"));
  EXPECT_TRUE(ended(audit("--demand 11 --late-probability 0.1"), 0, "deadline was broken"));
}

TEST_F(Promises, LookAtJobsThatDoNotExploreToo) {
  std::string ledger = "job,worker,bid,capacity,allocation,payment,duration,failed_at\n";
  for (int job = 1; job <= 11'000; ++job) {
    ledger += fmt::format("{0},ann,10,0.5,0.5,50,{1}\n{0},bob,20,0.5,0.5,50,{1}\n", job,
                          job <= 1000 ? "45," : "450,1");
  }
  const std::string rule = "--mechanism td-ucb-separated --explore-first 1000";
  for (const json& found : {result(ledger, rule), next_job(rule)}) {
    EXPECT_FALSE(warnings_of(found, "failure-rate").empty());
    EXPECT_FALSE(warnings_of(found, "late-tasks").empty());
  }
}

TEST_F(Promises, WarnOfTasksThatNeverGetAnOutcomeButNotOfThoseStillRunning) {
  const json found = result(
      task_ledger(700, [](int job, const std::string&) { return job % 7 == 3 ? "," : "40,"; }));
  EXPECT_NEAR(found["promises"]["crew"]["unfinished_rate"].get<double>(), 0.14, 0.005);
  EXPECT_EQ(found["promises"]["on_deadline"], "undecided");
  EXPECT_THAT(warnings_of(found, "unfinished-tasks").at(0)["message"].get<std::string>(),
              HasSubstr("from job \"3\" on, 180 of the 1,400 tasks of all workers"));
  EXPECT_TRUE(ended(audit("--epsilon 0.5"), 0, "and on failures were undecided"));
  const json running =
      result(task_ledger(700, [](int job, const std::string&) { return job > 650 ? "," : "40,"; }));
  EXPECT_TRUE(warnings_of(running, "unfinished-tasks").empty());
}

TEST_F(Promises, AreCheckedOnlyAgainstTermsThatWereGiven) {
  sandbox.write("ledger.csv", task_ledger(500, failing(0.5)));
  const std::string plain = "tducb audit ledger.csv --ceiling 100 --strict";
  EXPECT_TRUE(ended(sandbox.shell(plain), 0, "and on failures were not checked.\n"));
  EXPECT_TRUE(ended(sandbox.shell(plain), 0, "% failed; --epsilon checks that"));
  sandbox.write("own.toml", "[audit]\ncheck-capacities = false\n");
  EXPECT_TRUE(ended(sandbox.shell(plain + " --config own.toml --epsilon 0.6"), 0,
                    "deadline was not checked, and that on failures was kept"));
}

// Counted in days, these tasks of 72 minutes would keep any deadline.
TEST_F(Promises, WarnOfDoubtfulTimesThatTheDeadlineIsCheckedOn) {
  const auto cells = [](int, const std::string&) { return "45000.25,45000.3"; };
  sandbox.write("ledger.csv", task_ledger(5, cells, "start,end"));
  sandbox.write("own.toml", "[audit]\ncheck-capacities = false\n");
  const std::string plain = "tducb audit ledger.csv --ceiling 100 --strict --config own.toml";
  EXPECT_TRUE(ended(sandbox.shell(plain), 0, "were not checked"));
  EXPECT_TRUE(ended(sandbox.shell(plain + " --deadline 60"), 1, "There is 1 warning"));
}

TEST_F(Promises, PointOutAColumnOfOtherDeadlines) {
  const auto with_deadline = [&](const std::string& third) {
    const auto cells = [&](int job, const std::string&) {
      return "40," + (job == 3 ? third : "50.0");
    };
    return warnings_of(result(task_ledger(5, cells, "duration,Deadline")), "unread-deadlines");
  };
  EXPECT_TRUE(with_deadline("50").empty());
  EXPECT_EQ(with_deadline("2024-05-01 09:30").size(), 1);
  EXPECT_THAT(with_deadline("30").at(0)["message"].get<std::string>(),
              HasSubstr("ledger.csv:8: column \"Deadline\" says \"30\", but is ignored"));
  EXPECT_EQ(warnings_of(next_job(), "unread-deadlines").size(), 1);
}

TEST_F(Promises, LeaveUnreadableOutcomesAsideUnlessTheyAreToBeChecked) {
  sandbox.write("ledger.csv", task_ledger(1, [](int, const std::string&) { return "soon,"; }));
  const Finished plain = sandbox.shell("tducb audit ledger.csv --ceiling 100 --strict");
  EXPECT_TRUE(ended(plain, 0, "the tasks' outcomes were not read: ledger.csv:2: column 7"));
  EXPECT_TRUE(refused(audit(""), "\"soon\" is not a number"));
}

}  // namespace
}  // namespace tducb::testing
