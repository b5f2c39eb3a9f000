#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string header = "job,worker,bid,capacity,allocation,payment\n";

/// The truthful payment of b is 20.
std::string job(const std::string& name, const std::string& payment_of_b = "20") {
  return name + ",a,10,0.6,0.6,24\n" + name + ",b,20,0.6,0.4," + payment_of_b + '\n' + name +
         ",c,50,0.6,0,0\n";
}

class Audit : public ::testing::Test {
 protected:
  Finished audit(const std::string& ledger, const std::string& options = "") {
    return sandbox.shell("cat | tducb audit - --ceiling 100 " + options, ledger);
  }

  json result(const std::string& ledger, const std::string& options = "") {
    return json::parse(audit(ledger, "--format json " + options).out);
  }

  Sandbox sandbox;
};

TEST_F(Audit, PassesTruthfulRecordsAndSaysHowLittleThatShows) {
  const Finished run = audit(header + job("1") + job("2"));
  EXPECT_TRUE(ended(run, 0, "pass: The records of 2 jobs (6 rows) conform to td-ucb."));
  EXPECT_TRUE(ended(run, 0, "and no more"));
  EXPECT_TRUE(ended(audit(header + "1,a,100,1,1,100\n"), 0, "cannot tell td-ucb from sw-greedy"));
}

TEST_F(Audit, SuspectsRoundingAndNotARuleThatFitsByChance) {
  std::string ledger = header + job("1", "14");  // As the printed formula pays.
  EXPECT_TRUE(ended(audit(ledger), 1, "matches td-ucb-as-printed"));
  for (int number = 2; number <= 12; ++number) {
    ledger += job(std::to_string(number), "20.004");
  }
  const Finished run = audit(ledger);
  EXPECT_TRUE(ended(run, 1, "Most gaps are small. If the records were rounded"));
  EXPECT_THAT(run.out, Not(HasSubstr("td-ucb-as-printed")));
}

TEST_F(Audit, NamesEachFindingAndSumsThemByWorker) {
  const json found = result(header + job("1") + job("2", "14") + job("3", "21.5"));
  EXPECT_EQ(found["version"], 1);
  EXPECT_EQ(found["verdict"], "violation");
  EXPECT_EQ(found["jobs"], 3);
  EXPECT_EQ(found["findings"].size(), 2);
  EXPECT_EQ(found["findings"][0], json::parse(R"({"job": "2", "worker": "b", "line": 6,
      "law": "agreement", "field": "payment", "recorded": "14", "expected": "20"})"));
  EXPECT_EQ(found["workers"], json::parse(R"([{"worker": "b", "wrong_payments": 2,
      "overpaid": "3/2", "underpaid": "6"}])"));
  EXPECT_EQ(found["matching_rules"], json::array());
  EXPECT_EQ(result(header + job("1", "14"))["matching_rules"], json::array({"td-ucb-as-printed"}));
}

TEST_F(Audit, IsInconclusiveOnNoRows) {
  EXPECT_TRUE(ended(audit(header, "--report empty.html"), 3, "inconclusive"));
  EXPECT_TRUE(ended(audit(header, "--format json"), 3, R"("verdict": "inconclusive")"));
  EXPECT_TRUE(ended(audit(header, "--format junit"), 3, R"(errors="4")"));
}

TEST_F(Audit, FindsTheSameInRowsSortedByWorker) {
  for (const std::string prefix : {"", "job-"}) {
    std::string rows;
    for (int number = 1; number <= 12; ++number) {
      rows += job(prefix + std::to_string(number), number % 5 == 0 ? "7" : "20");
    }
    const std::string sorted = sandbox.shell("sort -t, -k2,2", rows).out;
    json findings = result(header + sorted)["findings"];
    json expected = result(header + rows)["findings"];
    ASSERT_EQ(expected.size(), 4);
    ASSERT_EQ(findings.size(), 4);
    for (std::size_t index = 0; index < findings.size(); ++index) {
      EXPECT_EQ(cli::split(sorted, '\n')[findings[index]["line"].get<std::size_t>() - 2],
                findings[index]["job"].get<std::string>() + ",b,20,0.6,0.4,7");
      expected[index]["line"] = findings[index]["line"];
    }
    EXPECT_EQ(findings, expected);
  }
}

TEST_F(Audit, WaitsForTheRestOfAJobBeforeRefusingIt) {
  const std::string rows = "1,a,10,1,1,200,\n2,a,10,1,1,20,300\n2,b,20,1,0,0,\n1,b,200,1,0,0,300\n";
  EXPECT_TRUE(ended(
      sandbox.tducb({"audit", "-"}, "job,worker,bid,capacity,allocation,payment,ceiling\n" + rows),
      0, "2 jobs (4 rows)"));
}

TEST_F(Audit, OrdersNumberedJobsByNumberAndOthersByTheFile) {
  const auto first = [&](const std::string& rows) { return result(header + rows)["findings"][0]; };
  EXPECT_EQ(first(job("10", "14") + job("9", "14"))["job"], "9");
  EXPECT_EQ(first(job("wed", "14") + job("thu", "14"))["job"], "wed");
}

TEST_F(Audit, ListsEveryFindingInJsonAndTheFirstInText) {
  std::string ledger = header;
  for (int number = 1; number <= 10'000; ++number) {
    ledger += job(std::to_string(number), "14");
  }
  EXPECT_EQ(
      sandbox.shell("tducb audit - --ceiling 100 --format json | grep -c recorded.:", ledger).out,
      "10000\n");
  EXPECT_TRUE(ended(audit(ledger), 1, "and 9,980 more"));
}

TEST_F(Audit, TakesEachJobsOwnDemandAndCeiling) {
  const std::string terms = "job,worker,bid,capacity,allocation,payment,demand,ceiling\n";
  const Finished run = audit(terms + "1,a,10,5,2,60,2,30\n2,a,10,5,1,100,,\n");
  EXPECT_TRUE(ended(run, 0, "pass"));
  EXPECT_THAT(run.err, HasSubstr("ceiling column differs from --ceiling"));
  EXPECT_TRUE(refused(audit(terms + "1,a,1,1,1,1,1,30\n1,b,1,1,0,0,1,40\n"),
                      ":3: column 8 (ceiling): 40 differs from the same job's 30 on line 2"));
  EXPECT_TRUE(refused(sandbox.tducb({"audit", "-"}, header + job("1")), "give --ceiling"));
}

TEST_F(Audit, GivesNoVerdictOnABrokenLedger) {
  EXPECT_TRUE(refused(audit(header + job("1", "14") + job("2", "x")), ":6: column 6 (payment)"));
  EXPECT_TRUE(refused(audit(header + job("1") + job("2") + "1,b,5,1,0,0\n"), "line 3 and line 8"));
  EXPECT_TRUE(refused(audit(header + job("1") + "01,d,5,1,0,0\n"), "write a job's name one way"));
  EXPECT_TRUE(refused(audit(header + "1,a,101,1,1,100\n"), "above the ceiling"));
  EXPECT_TRUE(refused(audit(header + job("1"), "--deadline 40"), "no duration column"));
}

TEST_F(Audit, ChecksCapacitiesOnlyWhenAsked) {
  const std::string ledger =
      "job,worker,bid,capacity,allocation,payment,duration\n1,a,9,1,1,100,\n";
  EXPECT_TRUE(ended(audit(ledger), 0, "not checked"));
  EXPECT_EQ(audit(ledger, "--check-capacities").status, 1);
  const json finding = result(ledger, "--mttf-min 1e4 --mttf-max 1e4")["findings"][0];
  EXPECT_EQ(finding["law"], "pessimism");
  EXPECT_EQ(finding["expected"], "1/2");
}

TEST_F(Audit, AsksWhichJobsExploreIfNamesAndPlacesDisagree) {
  const std::string separated = "--mechanism td-ucb-separated ";
  EXPECT_TRUE(refused(audit(header + job("11"), separated), "--job-numbers"));
  EXPECT_EQ(audit(header + job("11"), separated + "--job-numbers name").status, 0);
  EXPECT_EQ(audit(header + job("11"), separated + "--job-numbers position").status, 1);
}

TEST_F(Audit, WritesJunitAndAPageWithNamesAsText) {
  const Finished run = audit(header + job("<b>\001", "14"), "--format junit --report audit.html");
  EXPECT_TRUE(ended(run, 1, R"(tests="5" failures="1" errors="0")"));
  EXPECT_TRUE(ended(run, 1, "line 3, job &lt;b&gt;\\x01: b was paid 14, where 20 was due"));
  const std::string dom = sandbox.dom("audit.html");
  EXPECT_THAT(dom, HasSubstr("<h1>Violation</h1>"));
  EXPECT_THAT(dom, HasSubstr("b was paid 14, where 20 was due"));
  EXPECT_THAT(dom, HasSubstr("under td-ucb-as-printed"));
  EXPECT_THAT(dom, HasSubstr("tducb audit - --format junit --ceiling 100"));
  EXPECT_THAT(dom, Not(HasSubstr("<b>")));
}

}  // namespace
}  // namespace tducb::testing
