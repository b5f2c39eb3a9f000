// A ledger that says whether each task failed, and not when.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "cli/support/task_ledger.hpp"
#include "support/chance.hpp"
#include "tducb/reference/number.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;

class FailedColumn : public ::testing::Test {
 protected:
  FailedColumn() { sandbox.write("bids.csv", "worker,bid\nann,10\n"); }

  Finished audit(const std::string& ledger, const std::string& options = fixed_halves) {
    return sandbox.shell("tducb audit - --format json " + options, ledger);
  }

  json crew(const std::string& ledger) {
    return json::parse(audit(ledger).out)["promises"]["crew"];
  }

  static OutcomeCells fourth(const std::string& failed, const std::string& passed) {
    return [=](int job, const std::string&) { return job % 4 == 0 ? failed : passed; };
  }

  Sandbox sandbox;
};

TEST_F(FailedColumn, IsReadInTheUsualSpellingsAndInAnyOrderOfRows) {
  for (const auto& [yes, no] : {std::pair<std::string, std::string>("yes", "no"),
                                {"TRUE", "FALSE"},
                                {"1", "0"},
                                {"1.0", "0.0"},
                                {"3", "0"},
                                {"2.0", "0.00"},
                                {"\"1,200\"", "00"},
                                {"t", "f"},
                                {"Y", "N"},
                                {"x", ""},
                                {"WAHR", "NULL"}}) {
    const std::string ledger = task_ledger(8, fourth("40," + yes, "40," + no), "duration,Failed");
    EXPECT_EQ(crew(ledger)["failed_rate"], 0.25) << yes;
  }
  sandbox.write("l.csv", task_ledger(8, fourth(",yes", "40,no"), "duration,failed"));
  EXPECT_EQ(crew(sandbox.shell("head -1 l.csv; tail -n+2 l.csv | sort -t, -k2").out)["failed_rate"],
            0.25);
  EXPECT_EQ(crew(task_ledger(8, fourth(",no", "40,no"), "duration,failed"))["unfinished_rate"],
            0.25);
}

// One task in fifty was reviewed, and a quarter of those failed.
TEST_F(FailedColumn, KeepsNoPromiseOnTasksThatNobodyReviewed) {
  const auto sampled = [](int job, const std::string&) {
    return job % 200 == 0 ? "50,yes" : job % 50 == 0 ? "50,no" : "50,";
  };
  const json found = json::parse(audit(task_ledger(1000, sampled, "duration,failed")).out);
  EXPECT_EQ(found["promises"]["crew"]["failed_rate"], 0.25);
  EXPECT_EQ(found["promises"]["on_failures"], "undecided");
  EXPECT_EQ(found["promises"]["on_deadline"], "kept");
  EXPECT_THAT(warnings_of(found, "unfinished-tasks").at(0)["message"].get<std::string>(),
              ::testing::HasSubstr("from job \"1\" on, 1,764 of the 2,000 tasks"));

  const auto lagging = [](int job, const std::string&) { return job > 950 ? "50," : "50,no"; };
  const json recent = json::parse(audit(task_ledger(1000, lagging, "duration,failed")).out);
  EXPECT_EQ(recent["promises"]["on_failures"], "kept");
}

TEST_F(FailedColumn, IsRefusedWhereItIsUnclearOrContradicted) {
  EXPECT_TRUE(refused(audit(task_ledger(4, fourth("40,maybe", "40,no"), "duration,failed")),
                      ":11: column 8 (failed): \"maybe\" is neither yes nor no"));
  for (const std::string cell : {"2.5", "-1", "$2"}) {
    EXPECT_TRUE(refused(audit(task_ledger(4, fourth("40," + cell, "40,0"), "duration,failed")),
                        "is neither yes nor no"));
  }
  EXPECT_TRUE(
      refused(audit(task_ledger(4, fourth("40,7,no", "40,,no"), "duration,failed_at,failed")),
              "contradicts the row's time of failure"));
}

TEST_F(FailedColumn, MayMeanSomethingElseBesideTheTimesOfFailures) {
  EXPECT_EQ(crew(task_ledger(8, fourth("40,7,twice", "40,,12"),
                             "duration,failed_at,failed"))["failed_rate"],
            0.25);
}

TEST_F(FailedColumn, AccusesNoOperatorWhoKnewWhenTasksFailed) {
  sandbox.write("crew.csv", "worker,cost,mjct,mttf\nann,10,60,30\nbob,20,70,35\ncyd,30,80,30\n");
  const std::string terms =
      " --ceiling 100 --mttf-min 5 --mttf-max 40 --learner sequential --epsilon ";
  ASSERT_LT(
      sandbox.shell("tducb simulate crew.csv --jobs 400 --ledger l.csv" + terms + "0.5").status, 2);
  const auto findings = [&](const std::string& epsilon) {
    const Finished run = sandbox.shell(
        "awk -F, -v OFS=, 'NR == 1 { for (i = 1; i <= NF; ++i) if ($i == \"failed_at\") c = i; $c "
        "= \"failed\" }"
        " NR > 1 { $c = $c == \"\" ? \"no\" : \"yes\" } 1' l.csv | tducb audit - --format json" +
        terms + epsilon);
    return json::parse(run.out)["findings"].size();
  };
  EXPECT_EQ(findings("0.5"), 0U);
  EXPECT_GT(findings("0.4"), 0U);
}

TEST_F(FailedColumn, NeedsNoDurationsToBreakThePromiseOnFailures) {
  const json found = json::parse(
      audit(task_ledger(200, fourth("yes", "no"), "failed"), "--ceiling 100 --epsilon 0.05").out);
  EXPECT_EQ(found["promises"]["on_failures"], "broken");
  EXPECT_EQ(found["promises"]["on_deadline"], "not checked");
  EXPECT_EQ(warnings_of(found, "failure-rate").size(), found["warnings"].size());
}

// Tasks of 40 fail 39% of the time, so the time that a failure cuts off is far from nothing.
TEST_F(FailedColumn, TeachesBothLearnersOnTheSafeSideAndContradictsNoTrueRange) {
  Chance chance(1);
  std::string log = "worker,duration,failed\n";
  for (int task = 0; task < 20'000; ++task) {
    log += chance.exponential(80) < 40 ? "ann,40,yes\n" : "ann,40,no\n";
  }
  sandbox.write("log.csv", log);
  const auto learnt = [&](const std::string& options) {
    return json::parse(sandbox
                           .shell("tducb clear bids.csv --history log.csv --format json "
                                  "--ceiling 100 --mjct-min 40 --epsilon 0.5 " +
                                  options)
                           .out);
  };
  for (const std::string learner : {"sequential", "robust-ucb --delta 40"}) {
    const json found = learnt("--mttf-min 1 --mttf-max 100 --learner " + learner);
    const double lower = reference::to_double(
        reference::parse_number(found["workers"][0]["mttf_lower"].get<std::string>()));
    EXPECT_GT(lower, 15) << learner;
    EXPECT_LT(lower, 80) << learner;
  }
  EXPECT_TRUE(warnings_of(learnt("--mttf-min 80 --mttf-max 80"), "mttf-range").empty());
  EXPECT_FALSE(warnings_of(learnt("--mttf-min 130 --mttf-max 200"), "mttf-range").empty());
}

}  // namespace
}  // namespace tducb::testing
