// tducb audit --market and --subject: options, files and renderings. Whole ledgers of each market,
// honest and not, are in tests/python/test_audit.py.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

class MarketAudit : public ::testing::Test {
 protected:
  Finished audit(const std::string& records, const std::string& options) {
    return box.shell("tducb audit - " + options, records);
  }

  /// Each as "line law field recorded expected; ".
  std::string findings(const std::string& records, const std::string& options) {
    const Finished run = audit(records, options + " --format json");
    EXPECT_LT(run.status, 2) << run;
    const json result = json::parse(run.out);
    std::string text;
    for (const json& found : result["findings"]) {
      text += found["line"].dump();
      for (const char* key : {"law", "field", "recorded", "expected"}) {
        text += ' ' + found[key].get<std::string>();
      }
      text += "; ";
    }
    return text;
  }

  std::string advice(const std::string& records, const std::string& options) {
    return json::parse(audit(records, options + " --format json").out)["likely_cause"].dump();
  }

  const std::string head = "job,worker,bid,capacity,allocation,payment\n";
  const std::string honest_sale =
      head + "1,ann,30,1,1,20\n1,bob,20,1,0,0\n2,ann,5,1,,\n2,bob,9,1,1,5\n";
  const std::string second_price = " --subject \"python3 -m tducb '" TDUCB_SOURCE_DIR
                                   "/docs/examples/markets/sale.py:second_price'\"";
  Sandbox box;
};

TEST_F(MarketAudit, TakesWhatThePlainAuditPointsItTo) {
  const std::string steps = head + "1,ann,10,0.5,0.5,15\n1,bob,30,1,0,0\n1,ann,20,0.5,0.5,15\n";
  const std::string negative = head + "1,ann,-10,1,1,-5\n1,bob,-5,1,0,0\n";
  const std::string dear_loser = head + "1,ann,10,1,1,100\n1,bob,120,1,0,0\n";
  for (const std::string& records : {steps, negative, dear_loser}) {
    EXPECT_TRUE(refused(audit(records, "--ceiling 100"), "give --market")) << records;
    EXPECT_TRUE(ended(audit(records, "--ceiling 100 --market procurement"), 0, "pass")) << records;
  }
  EXPECT_THAT(audit(honest_sale, "--ceiling 100").out, HasSubstr("--market"));
  EXPECT_TRUE(refused(audit(honest_sale, ""), "give --market"));
  EXPECT_TRUE(ended(audit(honest_sale, "--market sale --strict"), 0, "2 jobs (4 rows)"));
  EXPECT_TRUE(ended(audit(negative, "--market procurement --floor -50 --strict"), 0, "pass"));
}

TEST_F(MarketAudit, WarnsOfALoserOutsideTheRangeAndAccusesAWinner) {
  const std::string loser = head + "1,ann,130,1,0,0\n1,bob,20,1,1,10\n1,cyd,10,1,0,0\n";
  const std::string options = "--market sale --ceiling 100 --properties ir,limits,optimality";
  EXPECT_EQ(findings(loser, options + second_price), "");
  EXPECT_TRUE(ended(audit(loser, options + " --strict"), 1, "line 2: the bid of 130 by \"ann\""));
  EXPECT_EQ(findings(head + "1,ann,130,1,1,20\n1,bob,20,1,0,0\n", options),
            "2 limits bid 130 100; ");
  EXPECT_EQ(findings(head + "1,ann,130,1,0,7\n", "--market sale --ceiling 100"),
            "2 ir payment 7 0; ");
}

TEST_F(MarketAudit, JudgesEachMarketByItsOwnLaws) {
  for (const auto& [records, options, expected] :
       {std::tuple{"bid,capacity,allocation,payment\n30,1,1,31\n20,1,2,45\n", "sale --supply 2",
                   "2 ir payment 31 30; 3 ir payment 45 40; 3 limits allocation 2 1; 2 limits "
                   "excess 1 0; "},
        {"bid,allocation,payment\n30,0,0\n20,1,20\n", "sale", ""},
        {"bid,allocation,payment\n30,0,0\n20,1,20\n", "sale --properties optimality",
         "2 optimality excess 10 0; "},
        {"worker,bid,capacity,allocation,payment\na,20,1,1,\na,10,1,1,29\n",
         "procurement --demand 2", "3 ir payment 29 30; "},
        {"bid,side,allocation,payment\n30,buy,1,20\n10,sell,1,25\n", "double", ""},
        {"bid,side,allocation,payment\n30,C,1,20\n10,v,1,25\n",
         "double --sides buy=C,sell=V --properties budget", "2 budget excess 5 0; "},
        {"worker,bid,side,allocation,payment\na,30,Bid,1,20\na,40,ASK,0,0\n", "double",
         "2 limits excess 1 0; "},
        {"bid,weight,allocation,payment\n5,1,1,6\n5,1,1,6\n", "budget --budget 11",
         "2 budget excess 1 0; "},
        {"bid,weight,slots,allocation,payment\n5,1,1 0.5,1,1\n4,1,,0.75,1\n", "slots",
         "2 limits excess 1/4 0; "},
        {"worker,bid,bundle,allocation,payment\na,5,0,1,5\na,6,1,1,6\n",
         "bundles --properties limits", "2 limits excess 1 0; "},
        {"worker,bid,bundle,allocation,payment\na,5,0,1,5\na,6,1,1,6\n", "bundles --additive",
         ""}}) {
    EXPECT_EQ(findings(records, std::string("--market ") + options), expected) << records;
  }
}

TEST_F(MarketAudit, AllowsForRoundingAndForNoMore) {
  const std::string thirds =
      head + "1,a,1,1,0.6667,0.67\n1,b,1,1,0.6667,0.67\n1,c,1,1,0.6667,0.67\n";
  const std::string options = "--market sale --supply 2 --payment-tolerance 0.005";
  EXPECT_EQ(findings(thirds, options), "2 limits excess 1/10000 0; ");
  EXPECT_EQ(findings(thirds, options + " --share-tolerance 0.00005"), "");
  // Noise in proportion to this supply would be a hundred units.
  EXPECT_EQ(findings(head + "1,a,1,1,2,0\n", "--market sale --supply 1e15"),
            "2 limits allocation 2 1; ");
}

TEST_F(MarketAudit, ShowsADifferenceFromTheProgramInEveryFormat) {
  const std::string records = honest_sale + "3,cyd,8,1,1,7.5\n3,ann,7,1,0,0\n";
  const Finished run =
      audit(records, "--market sale --format junit --json a.json --report a.html" + second_price);
  EXPECT_TRUE(ended(run, 1, "line 6, job 3: buyer cyd paid 7.5, where the program gives 7"));
  const json result = json::parse(box.read("a.json"));
  EXPECT_EQ(result["market"], "sale");
  EXPECT_EQ(result["compared_jobs"], 3);
  EXPECT_EQ(result["workers"], json::parse(R"([{"worker": "cyd", "wrong_payments": 1,
                                                "overpaid": "1/2", "underpaid": "0"}])"));
  EXPECT_THAT(box.read("a.html"), HasSubstr("The first job at fault: 3"));
}

TEST_F(MarketAudit, NeverPassesWhatAProgramDidNotAnswer) {
  const Finished run = audit(honest_sale, "--market sale --subject 'echo broken >&2; exit 4'");
  EXPECT_TRUE(ended(run, 3, "inconclusive: None of 2 jobs (4 rows) could be compared"));
  EXPECT_THAT(run.err, HasSubstr("broken"));
}

TEST_F(MarketAudit, ComparesTdUcbsOwnLedgerWithAProgram) {
  EXPECT_EQ(findings(head + "1,ann,10,0.6,0.6,24\n1,bob,20,0.6,0.4,14\n1,cyd,50,0.6,0,0\n",
                     "--ceiling 100 --subject \"python3 '" TDUCB_SOURCE_DIR
                     "/docs/examples/subject.py'\""),
            "3 agreement payment 14 20; ");
}

TEST_F(MarketAudit, RefusesWhatItCannotJudgeWithThePlace) {
  for (const auto& [records, options, cause] :
       {std::tuple{honest_sale, "--market rounds", "no single auctions"},
        {honest_sale, "--market sale --properties dsic", "records cannot show it"},
        {honest_sale, "--market sale --properties agreement", "needs --subject"},
        {honest_sale, "--market sale --properties budget", "needs a budget"},
        {honest_sale, "--market sale --demand 2", "means nothing in the market sale"},
        {honest_sale, "--market sale --mechanism td-ucb", "is about a built-in rule"},
        {honest_sale, "--market sale --additive", "needs --market bundles"},
        {honest_sale, "--supply 2", "needs --market"},
        {head + "1,ann,30,1,1,\n", "--market sale", ":2: column 6 (payment): the cell is empty"},
        {head + "1,a,3,1,1,2\n2,a,3,1,1,2\n1.0,b,2,1,0,0\n", "--market sale",
         "is written \"1\" on line 2"},
        {"lot,bid,allocation,payment\nA,1,1,1\n", "--market sale", "--column job="},
        {"bid,qty,allocation,payment\n1,2,2,1\n", "--market sale", "--column capacity="},
        {"bid,side,allocation,payment\n1,V,1,1\n", "--market double", "--sides buy=C,sell=V"},
        {"bid,weight,allocation,payment\n1,1,1,1\n", "--market budget",
         ":2: in auction \"1\", the budget"}}) {
    EXPECT_TRUE(refused(audit(records, options), cause)) << options;
  }
}

TEST_F(MarketAudit, TakesTheOptionsThatDescribeTheSameFileToVerify) {
  const std::string units = "bid,allocation,payment\n9,1,5\n5,0,0\n";
  EXPECT_TRUE(ended(audit(units, "--market sale --strict"), 1, "no capacity column"));
  EXPECT_EQ(audit(units, "--market sale --strict --quantities unit").status, 0);
  EXPECT_TRUE(
      refused(audit(head + "1,a,9,2,1,5\n", "--market sale --quantities unit"), "rules out"));
  EXPECT_TRUE(
      refused(audit("bid,bundle,allocation,payment\n9,2,1,5\n", "--market bundles --items 2"),
              "from 0 to 1"));
}

TEST_F(MarketAudit, WarnsIfTheRowsOfOneJobMayBeNoRivals) {
  EXPECT_TRUE(
      ended(audit("job,side,bid,capacity,allocation,payment\n1,buy,9,1,1,9\n1,sell,5,1,0,0\n",
                  "--market sale --strict"),
            1, "the column \"side\" has both"));
}

TEST_F(MarketAudit, LeavesAConfigThatWasWrittenForVerifyAlone) {
  box.write("c.toml",
            "subject = 'false'\njson = 'v.json'\nproperties = ['dsic']\nsupply = '1..9'\n");
  EXPECT_TRUE(
      ended(audit(head + "1,ann,10,1,1,20\n1,bob,20,1,0,0\n", "--ceiling 99 --config c.toml"), 0,
            "conform to td-ucb"));
  EXPECT_EQ(box.files(), std::vector<std::string>{"c.toml"});
}

TEST_F(MarketAudit, AdvisesAColumnForJobsOfDifferentSizes) {
  const std::vector<std::string> rows{"1,ann,10,100,2,40",    "1,bob,20,100,0,0",
                                      "2,ann,10,100,5,100",   "2,bob,20,100,0,0",
                                      "3,ann,10,100,90,1800", "3,bob,20,100,0,0"};
  std::string without = head;
  std::string with = "demand," + head;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    without += rows[row] + '\n';
    with += std::array{"2,", "5,", "90,"}.at(row / 2) + rows[row] + '\n';
  }
  for (const std::string options : {"--market procurement", "--ceiling 100"}) {
    EXPECT_THAT(advice(without, options), HasSubstr("add a demand column and audit again"));
    EXPECT_EQ(findings(with, options), "");
    EXPECT_EQ(advice(without, options + " --demand 2"), "null");
    EXPECT_EQ(advice(without, options + " --demand 1"), "null");
  }
  const std::string sales = head + "1,ann,10,9,2,0\n2,ann,10,9,5,0\n";
  EXPECT_THAT(advice(sales, "--market sale"), HasSubstr("add a supply column"));
  std::string once_oversold = head + "0,ann,30,1,1,20\n0,bob,20,1,1,20\n";
  for (const char* job : {"1", "2", "3"}) {
    once_oversold.append(job).append(",ann,30,1,1,20\n").append(job).append(",bob,20,1,0,0\n");
  }
  EXPECT_EQ(advice(once_oversold, "--market sale"), "null");
}

TEST_F(MarketAudit, AdvisesOneDemandOnlyIfEachSmallerJobRanOutOfCapacity) {
  const auto after = [&](const std::string& rows) {
    return advice(head + "1,a,10,2000,1000,10000\n2,a,10,2000,1000,10000\n" + rows,
                  "--market procurement");
  };
  EXPECT_THAT(after("3,a,10,100,2,20\n"), HasSubstr("add a demand column"));
  EXPECT_THAT(after("3,a,10,2000,998,9980\n"), HasSubstr("add a demand column"));
  EXPECT_THAT(after("3,a,10,2,2,20\n4,a,10,3,3,30\n"), HasSubstr("--demand 1000"));
  EXPECT_THAT(after("3,a,0,500,333.33,0\n3,b,0,500,333.33,0\n3,c,0,500,333.33,0\n"),
              HasSubstr("--demand 1000"));
  // A program shows why a job fell short: this one sells nothing to a bid below 10.
  EXPECT_THAT(advice(head + "1,a,10,3,3,0\n1,b,5,3,0,0\n2,a,10,9,5,0\n",
                     "--market sale --subject \"python3 -c 'import tducb; tducb.serve("
                     "lambda bids, capacities, supply: ([min(supply, c) * (b > 9) "
                     "for b, c in zip(bids, capacities)], [0] * len(bids)))'\""),
              HasSubstr("--supply 5"));
}

TEST_F(MarketAudit, FindsThePaymentOfManyStepsOnAnyOneRow) {
  const auto steps = [&](const std::string& first, const std::string& last) {
    std::string records = head + "1,ann,1,1,1," + first + '\n';
    for (int step = 2; step < 30'000; ++step) {
      records += "1,ann,1,1,1,\n";
    }
    return records + "1,ann,1,1,1," + last + '\n';
  };
  const std::string options = "--market procurement --demand 30000";
  EXPECT_EQ(findings(steps("", "30000"), options), "");
  EXPECT_EQ(findings(steps("29999", ""), options), "2 ir payment 29999 30000; ");
  EXPECT_TRUE(refused(audit(steps("", ""), options), ":2: column 6 (payment): the cell is empty"));
}

}  // namespace
}  // namespace tducb::testing
