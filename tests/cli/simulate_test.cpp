#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/sandbox.hpp"
#include "cli/support/transcript.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class Simulate : public ::testing::Test {
 protected:
  Simulate() {
    sandbox_.write("crew.csv", read_file(TDUCB_SOURCE_DIR "/docs/examples/small-crew.csv"));
  }

  [[nodiscard]] Finished run(const std::string& options) const {
    return sandbox_.shell("tducb simulate " + options);
  }

  [[nodiscard]] json result(const std::string& options, int status = 0) const {
    const Finished finished = run(options + " --format json");
    EXPECT_EQ(finished.status, status) << finished;
    return json::parse(finished.out);
  }

  void expect_refusal(const std::string& options, const std::string& message) const {
    const Finished finished = run(options);
    EXPECT_EQ(finished.status, 2) << finished;
    EXPECT_THAT(finished.err, HasSubstr(message));
    EXPECT_EQ(finished.out, "");
  }

  // The deadline binds: the true capacities are 22/55, 22/60, 22/70, ..., and at first 22/100 each.
  const std::string crew_ = "crew.csv --ceiling 100 --deadline 22 --epsilon 0.6 ";
  Sandbox sandbox_;
};

TEST_F(Simulate, GivesTheFiguresOfAFirstJobWorkedOutByHandOnBothEngines) {
  for (const char* engine : {"fast", "exact"}) {
    const json first = result(crew_ + "--jobs 1 --engine " + engine);
    const double optimum = 10 * 22.0 / 55 + 20 * 22.0 / 60 + 30 * 14.0 / 60;
    const double cost = 0.22 * (10 + 20 + 30 + 45) + 0.12 * 60;
    EXPECT_NEAR(first["optimal"]["cost"], optimum, 1e-12);
    EXPECT_EQ(first["optimal"]["winners"], 3);
    EXPECT_NEAR(first["last"]["cost"], cost, 1e-12);
    EXPECT_NEAR(first["last"]["payment"], 4 * (0.1 * 60 + 0.12 * 100) + 0.12 * 100, 1e-12);
    EXPECT_EQ(first["mean"]["winners"], 5);
    EXPECT_NEAR(first["regret"], cost - optimum, 1e-12);
    EXPECT_TRUE(first["optimal_set_from"].is_null());
    EXPECT_TRUE(first["intervals"].is_null());
  }
}

TEST_F(Simulate, TheEnginesLiveThroughTheSameHistory) {
  for (const char* variant : {"--radius-factor 1", "--learner sequential",
                              "--learner sequential --mechanism td-ucb-separated",
                              "--learner sequential --late-probability 0.4"}) {
    const json fast = result(crew_ + "--jobs 1501 " + variant);
    const json exact = result(crew_ + "--jobs 1501 --engine exact " + variant);
    for (const char* count : {"tasks", "failures", "late_tasks", "late_jobs", "optimal_set_from",
                              "constraint_violations"}) {
      EXPECT_EQ(fast[count], exact[count]) << variant << ": " << count;
    }
    EXPECT_NEAR(fast["regret"], exact["regret"], 1e-6);
    EXPECT_NEAR(fast["mean"]["payment"], exact["mean"]["payment"], 1e-9);
    EXPECT_LT(fast["last"]["cost"], 28) << "it must have learnt something";
  }
}

TEST_F(Simulate, ReachesTheOptimalSetAndAverageRegretFalls) {
  const json early = result(crew_ + "--jobs 1000");
  const json late = result(crew_ + "--jobs 1000000");
  EXPECT_TRUE(early["optimal_set_from"].is_null());
  const int reached = late["optimal_set_from"];
  EXPECT_EQ(result(crew_ + "--jobs " + std::to_string(reached))["last"]["winners"], 3);
  EXPECT_EQ(result(crew_ + "--jobs " + std::to_string(reached - 1))["last"]["winners"], 4);
  EXPECT_LT(late["regret"].get<double>() / 1e6, early["regret"].get<double>() / 1e3 / 5);
}

TEST_F(Simulate, OnThePapersExperimentOnlyTheSequentialLearnerConverges) {
  const auto ratio = [](const json& figures, const char* job, const char* figure) {
    EXPECT_EQ(figures["constraint_violations"], 0);
    return figures[job][figure].get<double>() / figures["optimal"][figure].get<double>();
  };
  const json paper = result("--figure f.svg");
  EXPECT_EQ(sandbox_.read("f.svg"), read_file(TDUCB_SOURCE_DIR "/docs/figures/experiment.svg"))
      << "docs/simulation.md has the command that draws it again";
  const json sequential = result("--learner sequential");
  const json separated = result("--learner sequential --mechanism td-ucb-separated");
  EXPECT_EQ(paper["jobs"], 1'000'000);
  EXPECT_NEAR(ratio(paper, "last", "cost"), 1.275, 0.025);
  EXPECT_NEAR(paper["last"]["payment"], 100, 1e-9);
  EXPECT_NEAR(paper["mean"]["payment"], 100, 1e-13) << "a million terms must not add up an error";
  EXPECT_LT(paper["failures"].get<double>() / paper["tasks"].get<double>(), 0.01);
  EXPECT_LT(ratio(sequential, "last", "cost"), 1.06);
  EXPECT_LT(ratio(sequential, "last", "payment"), 1.1);
  EXPECT_LT(ratio(separated, "mean", "cost"), ratio(paper, "mean", "cost"));
}

TEST_F(Simulate, ASeedGivesTheSameResultOnAnyNumberOfThreads) {
  const std::string options = crew_ + "--jobs 3000 --runs 7 --learner sequential --format csv ";
  const std::string alone = run(options + "--threads 1").out;
  EXPECT_THAT(alone, StartsWith("job,cost,payment,winners,regret,"));
  EXPECT_THAT(alone, HasSubstr("\n3000,"));
  EXPECT_EQ(run(options + "--threads 3").out, alone);
  EXPECT_NE(run(options + "--seed 2").out, alone);
}

TEST_F(Simulate, TheIntervalOfTwoRunsIsStudents) {
  const std::string options = crew_ + "--jobs 500 --learner sequential ";
  const double first = result(options)["regret"];
  const json both = result(options + "--runs 2");
  const double mean = both["regret"];
  EXPECT_NE(mean, first);
  EXPECT_NEAR(both["intervals"]["regret"][1], mean + 12.7062047 * std::abs(mean - first), 1e-4);
}

TEST_F(Simulate, ExitsOneOnAnUncoveredJobOrABrokenConstraint) {
  EXPECT_EQ(result("crew.csv --ceiling 100 --jobs 9", 1)["uncovered_jobs"], 9);
  EXPECT_GT(result(crew_ + "--jobs 200 --radius-factor 0", 1)["constraint_violations"], 0);
  EXPECT_THAT(run(crew_ + "--jobs 200 --radius-factor 0").out, HasSubstr("broke the deadline"));
}

TEST_F(Simulate, CountsTheLateTasksAndJobsThatItsLedgerShows) {
  for (const char* engine : {"fast", "exact"}) {
    const json seen =
        result(crew_ + "--jobs 900 --learner sequential --ledger l.csv --engine " + engine);
    const Finished counted = sandbox_.shell(
        "awk -F, 'NR > 1 && $9 > 22 { tasks++; jobs += !seen[$1]++ } END { print tasks, jobs }' "
        "l.csv");
    EXPECT_EQ(counted.out, seen["late_tasks"].dump() + ' ' + seen["late_jobs"].dump() + '\n');
    EXPECT_GT(seen["late_tasks"], seen["late_jobs"]);
  }
}

TEST_F(Simulate, ATaskThatTakesExactlyTheDeadlineIsNotLate) {
  sandbox_.write("even.csv", "worker,cost,mjct,mttf\na,1,0.7,30\nb,2,0.7,30\nc,3,0.7,30\n");
  for (const char* deadline : {"0.28", "0.3", "0.35", "0.42", "0.49", "0.6"}) {
    for (const char* engine : {"fast", "exact"}) {
      EXPECT_EQ(
          result(std::string("even.csv --ceiling 9 --epsilon 0.6 --sigma 0 --jobs 1 --mjct-min 0.7 "
                             "--mjct-max 0.7 --deadline ") +
                 deadline + " --engine " + engine)["late_tasks"],
          0)
          << deadline << engine;
    }
  }
}

TEST_F(Simulate, ALateProbabilityBoundsTheRateOfLateTasksAndRaisesTheCost) {
  const std::string options =
      "crew.csv --ceiling 100 --deadline 35 --epsilon 0.8 --learner sequential --jobs 100000 ";
  const auto rate = [](const json& seen) {
    return seen["late_tasks"].get<double>() / seen["tasks"].get<double>();
  };
  const json plain = result(options);
  const json bounded = result(options + "--late-probability 0.05");
  EXPECT_GT(rate(plain), 0.15);
  EXPECT_LT(rate(bounded), 0.05);
  EXPECT_GT(rate(bounded), 0.02) << "two of three winners are filled to capacity";
  EXPECT_GT(bounded["optimal"]["cost"], plain["optimal"]["cost"]);
}

TEST_F(Simulate, ALateProbabilityReachesClearAuditAndReplay) {
  const std::string terms = " --ceiling 100 --deadline 35 --epsilon 0.8 --late-probability ";
  ASSERT_EQ(run("crew.csv --jobs 200 --ledger l.csv" + terms + "0.05").status, 0);
  EXPECT_EQ(sandbox_.shell("tducb audit l.csv" + terms + "0.05").status, 0);
  EXPECT_EQ(sandbox_.shell("tducb audit l.csv" + terms + "0.01").status, 1);

  // 35 * exp(-0.25 * (1.644854 - 0.125)) is 23.93615.
  sandbox_.write("means.csv", "bid,mjct,mttf\n1,10,900\n");
  sandbox_.write("offers.csv", "worker,bid\nnew,1\n");
  EXPECT_THAT(sandbox_.shell("tducb clear means.csv" + terms + "0.05").out, HasSubstr("~2.3936"));
  EXPECT_THAT(sandbox_.shell("tducb clear offers.csv --history l.csv" + terms + "0.05").out,
              HasSubstr("~0.23936"));

  json found = json::parse(read_file(TDUCB_SOURCE_DIR "/tests/formats/horizon-1.json"));
  found["scenario"]["late_probability"] = "1/2";
  sandbox_.write("found.json", found.dump());
  EXPECT_THAT(sandbox_.shell("tducb replay found.json --format json").out,
              HasSubstr(R"("late_probability": "1/2")"));
  found["scenario"]["late_probability"] = "2";
  sandbox_.write("found.json", found.dump());
  EXPECT_THAT(sandbox_.shell("tducb replay found.json").err, HasSubstr("late probability is 2"));
}

TEST_F(Simulate, WritesALedgerRowForEveryJobAndWorker) {
  for (const char* engine : {"fast", "exact"}) {
    ASSERT_EQ(run(crew_ + "--jobs 20 --runs 2 --ledger l.csv --engine " + engine).status, 0);
    const std::string ledger = sandbox_.read("l.csv");
    EXPECT_EQ(std::ranges::count(ledger, '\n'), 1 + 20 * 5);
    EXPECT_THAT(ledger, HasSubstr("\n1,eli,60,0.22,0.12,12,1,100,"));
  }
}

TEST_F(Simulate, ItsLedgerPassesTheAudit) {
  for (const char* engine : {"fast", "exact"}) {
    for (const char* rule : {" --mechanism td-ucb", " --mechanism td-ucb-separated"}) {
      const std::string options = "--jobs 300 --learner sequential --ledger l.csv --engine ";
      ASSERT_EQ(run(crew_ + options + engine + rule).status, 0);
      const Finished audited = sandbox_.shell(std::string("tducb audit l.csv") + rule);
      EXPECT_EQ(audited.status, 0) << engine << rule << audited;
    }
  }
}

TEST_F(Simulate, SaysHowManyJobsExplored) {
  const std::string separated = crew_ + "--mechanism td-ucb-separated --jobs ";
  EXPECT_THAT(run(separated + "1000").out, HasSubstr("200 jobs of each run explored. "));
  EXPECT_THAT(run(separated + "1001").out, HasSubstr("201 jobs of each run explored, the last"));
}

TEST_F(Simulate, TheManualIsTrue) { expect_page_is_true("docs/simulation.md"); }

TEST_F(Simulate, TheOrderOfTheRowsPlaysNoPart) {
  const std::string options =
      " --ceiling 100 --deadline 22 --epsilon 0.6 --jobs 300 --format csv "
      "--learner sequential --mechanism td-ucb-separated";
  const Finished reversed =
      sandbox_.shell("(head -1 crew.csv; tail -n +2 crew.csv | tac) | tducb simulate -" + options);
  EXPECT_EQ(reversed.status, 0) << reversed;
  EXPECT_EQ(reversed.out, run("crew.csv" + options).out);
}

TEST_F(Simulate, AnInterruptedRunLeavesTheOldLedger) {
  sandbox_.write("l.csv", "old");
  const Finished finished = sandbox_.shell(
      "tducb simulate --jobs 1e12 --ledger l.csv & "
      "until [ -n \"$(find . -type f -size +100k)\" ]; do sleep 0.01; done; kill -TERM $!; wait "
      "$!");
  EXPECT_EQ(finished.status, 3) << finished;
  EXPECT_THAT(finished.err, HasSubstr("interrupted"));
  EXPECT_EQ(sandbox_.read("l.csv"), "old");
  EXPECT_THAT(sandbox_.files(), ::testing::ElementsAre("crew.csv", "l.csv"));
}

TEST_F(Simulate, TheReportDrawsCostPaymentAndRegret) {
  ASSERT_EQ(run(crew_ + "--jobs 500 --runs 3 --report r.html --figure f.svg").status, 0);
  const std::string page = sandbox_.dom("r.html");
  for (const char* text : {"Cost of a job", "Total payment", "Average regret", "optimum ~18.33"}) {
    EXPECT_THAT(page, HasSubstr(text));
  }
  EXPECT_THAT(sandbox_.read("f.svg"), StartsWith("<svg"));
}

TEST_F(Simulate, RefusesBadInputWithItsPlaceAndCause) {
  sandbox_.write("twice.csv", "worker,cost,mjct,mttf\na,1,60,30\nb,1,60,30\na,2,60,30\n");
  sandbox_.write("none.csv", "worker,cost,mjct,mttf\n");
  sandbox_.write("word.csv", "worker,cost,mjct,mttf\na,1,60,long\n");
  sandbox_.write("tiny.csv", "worker,cost,mjct,mttf\na,1e-999,60,30\n");
  expect_refusal("crew.csv", "--ceiling is required");
  expect_refusal("crew.csv --ceiling 50", "crew.csv:6:");
  expect_refusal("crew.csv --ceiling 100 --mjct-min 56", "55 is below --mjct-min 56");
  expect_refusal("twice.csv --ceiling 9", "\"a\" is also on line 2");
  expect_refusal("word.csv --ceiling 9", "word.csv:2:");
  expect_refusal("none.csv --ceiling 9", "no worker");
  expect_refusal("tiny.csv --ceiling 9", "tiny.csv:2:");
  expect_refusal("--mttf-max 31", "in the paper's population");
  expect_refusal("--late-probability 1", "--late-probability: ");
  expect_refusal("--late-probability 1e-13", "--late-probability: must be at least 2^-40");
  expect_refusal("--jobs 0", "--jobs");
  expect_refusal("--demand 1e99", "--demand");
  expect_refusal("--sigma 1e-999", "--sigma");
  expect_refusal("--epsilon 0.99999999999999999999", "--epsilon: is 1 once rounded");
}

}  // namespace
}  // namespace tducb::testing
