// --explore-first, in each command that takes it.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

class ExploreFirst : public ::testing::Test {
 protected:
  ExploreFirst() {
    sandbox_.write("crew.csv", read_file(TDUCB_SOURCE_DIR "/docs/examples/small-crew.csv"));
    // With no radius, every task that is learnt from moves a capacity.
    sandbox_.write("a.toml",
                   "ceiling = 100\ndeadline = 22\nepsilon = 0.6\nradius-factor = 0\n"
                   "mechanism = 'td-ucb-separated'\n");
  }

  [[nodiscard]] Finished run(const std::string& command) const {
    return sandbox_.shell("tducb " + command + " --config a.toml");
  }

  [[nodiscard]] nlohmann::json result(const std::string& command) const {
    return nlohmann::json::parse(run(command + " --format json").out);
  }

  /// 200 jobs. The usual schedule has 69 of them explore.
  void write_ledger(int first) const {
    const Finished written =
        run("simulate crew.csv --jobs 200 --ledger l.csv --explore-first " + std::to_string(first));
    ASSERT_LE(written.status, 1) << written;
  }

  Sandbox sandbox_;
};

TEST_F(ExploreFirst, BringsThePapersExperimentBelowFiftyFive) {
  const Finished finished = sandbox_.shell(
      "tducb simulate --mechanism td-ucb-separated --learner sequential --explore-first 60000 "
      "--format json");
  ASSERT_EQ(finished.status, 0) << finished;
  const nlohmann::json figures = nlohmann::json::parse(finished.out);
  EXPECT_EQ(figures["explore_first"], 60'000);
  EXPECT_LE(figures["mean"]["payment"], 55);
}

TEST_F(ExploreFirst, BothEnginesSimulateTheSameJobs) {
  const std::string command = "simulate crew.csv --jobs 200 --explore-first 50 --engine ";
  const double paid = result(command + "exact")["mean"]["payment"];
  EXPECT_NEAR(result(command + "fast")["mean"]["payment"], paid, 1e-9);
  EXPECT_TRUE(
      run("simulate crew.csv --jobs 80 --explore-first 90").out.find("80 jobs of each run") !=
      std::string::npos);
}

TEST_F(ExploreFirst, ZeroChangesNothing) {
  const std::string command = "simulate crew.csv --jobs 200 --format json";
  EXPECT_EQ(run(command + " --explore-first 0").out, run(command).out);
  EXPECT_FALSE(result("simulate crew.csv --jobs 1").contains("explore_first"));
}

TEST_F(ExploreFirst, AnAuditWithTheWrongValueNamesTheRightOne) {
  for (const int first : {0, 40, 120}) {
    write_ledger(first);
    const std::string right = "--explore-first " + std::to_string(first);
    EXPECT_TRUE(ended(run("audit l.csv " + right), 0, "pass")) << first;
    for (const std::string wrong : {"0", "39", "41", "500"}) {
      if (wrong != std::to_string(first)) {
        const nlohmann::json audit = result("audit l.csv --explore-first " + wrong);
        EXPECT_EQ(audit["verdict"], "violation");
        ASSERT_TRUE(audit["likely_cause"].is_object()) << right << ", audited with " << wrong;
        EXPECT_EQ(audit["likely_cause"]["options"], right) << wrong;
      }
    }
  }
  EXPECT_TRUE(ended(run("audit l.csv"), 1, "Likely cause: the wrong --explore-first."));
}

TEST_F(ExploreFirst, AWrongPaymentIsNotBlamedOnTheScheduleNorHiddenByIt) {
  write_ledger(40);
  ASSERT_EQ(
      sandbox_.shell(R"(awk -F, -v OFS=, '$1 == 90 && $2 == "ada" { $6 += 1 } 1' l.csv >m.csv)")
          .status,
      0);
  const nlohmann::json right = result("audit m.csv --explore-first 40");
  EXPECT_EQ(right["faulty_jobs"], 1);
  EXPECT_TRUE(right["likely_cause"].is_null()) << right["likely_cause"];
  EXPECT_THAT(result("audit m.csv")["likely_cause"].dump(),
              ::testing::HasSubstr("--explore-first 40. It does not explain everything"));
}

TEST_F(ExploreFirst, ClearExploresInTheFirstJobsAndLearnsFromThem) {
  sandbox_.write("bids.csv", "worker,bid\nb,20\na,10\n");
  std::string ledger = "job,worker,bid,capacity,allocation,payment,duration,failed_at\n";
  for (int job = 1; job <= 13; ++job) {  // By the usual schedule, jobs 11 and 14 do not explore.
    ledger += std::to_string(job) + ",a,10,1,1,100," + (job == 11 ? "60" : "") + ",\n";
  }
  sandbox_.write("l.csv", ledger);
  const std::string command = "clear bids.csv --history l.csv --mjct-max 1000 --explore-first ";
  EXPECT_EQ(result(command + "14")["exploration"], true);
  EXPECT_EQ(result(command + "13")["exploration"], false);
  EXPECT_EQ(result(command + "11")["workers"][1]["mjct_upper"], "60");
  EXPECT_EQ(result(command + "10")["workers"][1]["mjct_upper"], "1000");
}

TEST_F(ExploreFirst, VerifyFindsNoLieAndKeepsShardsApart) {
  const std::string verify = "tducb verify --mechanism td-ucb-separated --seed 1 ";
  EXPECT_TRUE(ended(sandbox_.shell(verify + "--explore-first 30 --workers 2 --cases 100"), 0,
                    "td-ucb-separated (--explore-first 30)"));
  EXPECT_TRUE(ended(
      sandbox_.shell(verify +
                     "--explore-first 600 --properties horizon-dsic --horizon 2000 --cases 3"),
      0, "Verdict: pass"));
  const std::string shard = verify + "--properties ir --cases 4 --format json --explore-first ";
  EXPECT_TRUE(refused(sandbox_.shell(shard + "30 --shard 1/2 >1.json; " + shard +
                                     "31 --shard 2/2 >2.json; tducb merge 1.json 2.json"),
                      "--explore-first"));
  EXPECT_TRUE(refused(sandbox_.shell("tducb verify --subject cat --explore-first 5"),
                      "needs --mechanism td-ucb-separated"));
}

TEST_F(ExploreFirst, VerifyRunsItsHistoriesOnThatSchedule) {
  // Optimality is checked only in jobs that do not explore.
  const auto checks = [&](const std::string& first) -> int {
    const Finished finished = sandbox_.shell(
        "tducb verify --mechanism td-ucb-separated --seed 1 --workers 2 --cases 100 "
        "--properties optimality --format json --explore-first " +
        first);
    return nlohmann::json::parse(finished.out)["properties"][0]["checks"];
  };
  EXPECT_LT(checks("100"), checks("0"));
}

TEST_F(ExploreFirst, ReplayTakesTheSavedValueUnlessAnotherIsGiven) {
  const std::string replay =
      "tducb replay '" TDUCB_SOURCE_DIR "/tests/formats/explore-first-1.json' ";
  EXPECT_TRUE(ended(sandbox_.shell(replay), 0, "(--explore-first 100)"));
  EXPECT_TRUE(ended(sandbox_.shell(replay + "--explore-first 7"), 0, "(--explore-first 7)"));
  EXPECT_TRUE(ended(sandbox_.shell(replay + "--mechanism td-ucb"), 1, "horizon-dsic is violated"));
}

TEST_F(ExploreFirst, IsRefusedWhereItCannotApply) {
  const std::string cause = "needs --mechanism td-ucb-separated";
  EXPECT_TRUE(refused(run("simulate --mechanism td-ucb --explore-first 5"), cause));
  EXPECT_TRUE(refused(run("audit l.csv --mechanism sw-greedy --explore-first 5"), cause));
  EXPECT_TRUE(refused(run("clear bids.csv --explore-first 5"), "needs --history"));
  EXPECT_TRUE(refused(run("simulate --explore-first 1.5"), "--explore-first"));
  sandbox_.write("a.toml", "mechanism = 'td-ucb-separated'\nexplore-first = 7\n");
  EXPECT_EQ(result("simulate --jobs 1")["explore_first"], 7);
  EXPECT_FALSE(result("simulate --jobs 1 --mechanism td-ucb").contains("explore_first"));
}

}  // namespace
}  // namespace tducb::testing
