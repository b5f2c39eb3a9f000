#include <gmock/gmock.h>

#include <cstdlib>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::string_view three = "worker,bid,capacity\na,10,0.6\nb,20,0.6\nc,50,0.6\n";

class Clear : public ::testing::Test {
 protected:
  Finished clear(std::string_view bids, const std::string& options = "") {
    return sandbox.shell("tducb clear - --ceiling 100 " + options, bids);
  }

  Sandbox sandbox;
};

TEST_F(Clear, GivesTheKnownAnswersOnBothEngines) {
  struct Case {
    std::string options;
    std::vector<std::string> rows;  // Bid, capacity, allocation, payment.
    int status = 0;
  };
  const std::vector<Case> cases{
      {"--demand 0.8 --ceiling 1000", {"10,0.1,0.1,100", "20,0.7,0.7,700", "1000,0.5,0,0"}},
      {"--ceiling 100", {"5,0,0,0", "10,0.5,0.5,13", "15,0,0,0", "20,0.7,0.5,22", "30,0.4,0,0"}},
      {"--demand 10 --ceiling 100", {"10,4,4,120", "30,5,5,180", "30,5,1,60", "60,5,0,0"}},
      {"--demand 10 --ceiling 100", {"10,4,4,400", "30,5,5,500"}, 1},
      {"--demand 9 --ceiling 100", {"10,4,4,400", "30,5,5,500"}},
      {"--demand 2 --ceiling 100", {"10,1,1,30", "20,1,1,30", "30,1,0,0"}},
      {"--ceiling 100", {"10,3,1,100"}},
      {"--ceiling 100 --mechanism sw-greedy", {"10,0.6,0.6,6", "20,0.6,0.4,8"}},
      {"--ceiling 100 --mechanism uniform-price", {"10,0.6,0.6,12", "20,0.6,0.4,8"}},
      {"--ceiling 100 --mechanism td-ucb-as-printed", {"10,0.6,0.6,44", "20,0.6,0.4,24"}},
      {"--ceiling 100 --mechanism td-ucb-separated", {"10,0.6,0.6,44", "20,0.6,0.4,40"}},
      {"--demand 0.8 --ceiling 100", {"10,0.1,0.1,3", "20,0.7,0.7,21", "30,1000000000000000,0,0"}}};
  for (const Case& known : cases) {
    std::string table = "worker,bid,capacity,allocation,payment\n";
    for (const std::string& row : known.rows) {
      table += 'w' + std::to_string(table.size()) + ',' + row + '\n';
    }
    for (const char* engine : {" --engine exact", " --engine fast"}) {
      const Finished run =
          sandbox.shell("tducb clear - --format csv " + known.options + engine, table);
      EXPECT_EQ(run.out, table) << engine;
      EXPECT_EQ(run.status, known.status) << run;
    }
  }
}

TEST_F(Clear, WritesExactNumbersAsStringsAndDoublesAsNumbers) {
  EXPECT_TRUE(ended(
      clear(three, "--format json"), 0,
      R"({"worker": "a", "bid": "10", "capacity": "3/5", "allocation": "3/5", "payment": "24"})"));
  EXPECT_TRUE(
      ended(clear(three, "--format json --engine fast"), 0,
            R"({"worker": "a", "bid": 10, "capacity": 0.6, "allocation": 0.6, "payment": 24})"));
}

TEST_F(Clear, SaysWhatIsMissingInAShortfall) {
  EXPECT_TRUE(ended(clear(three, "--demand 2"), 1, "shortfall of 0.2"));
  EXPECT_TRUE(ended(clear(three, "--demand 2 --format json"), 1, R"("shortfall": "1/5")"));
}

TEST_F(Clear, TakesCapacitiesFromMeansAndWholeTasks) {
  const std::string_view means = "bid,mjct,mttf\n10,150,6000\n20,25,6000\n";
  EXPECT_TRUE(ended(clear(means, "--format csv"), 0, "1,10,1/3,1/3,20/3\n2,20,2,2/3,200/3\n"));
  EXPECT_TRUE(ended(clear(means, "--format csv --tasks 4"), 0, "1,10,0.25,0.25,5\n2,20,2,0.75,75"));
}

TEST_F(Clear, SaysWhenDoublesMayHaveChangedTheWinners) {
  const std::string warning = "may have changed the winners";
  EXPECT_THAT(clear("bid,capacity\n1,0.5\n2,0.49999999999999999999\n3,1\n", "--engine fast").err,
              HasSubstr(warning));
  EXPECT_THAT(clear("bid,capacity\n1.00000000000000000001,1\n1,1\n", "--engine fast").err,
              HasSubstr(warning));
  EXPECT_EQ(clear("bid,capacity\n1,0.33333333333333333333\n2,0.9\n3,1\n", "--engine fast").err, "");
}

TEST_F(Clear, RefusesBadBidsWithTheirPlace) {
  const auto rows = [&](const std::string& text, const std::string& options = "") {
    return clear("worker,bid,capacity\n" + text, options);
  };
  EXPECT_TRUE(refused(rows("a,1,1\nb,101,1\n"), ":3: column 2 (bid): 101 is above the ceiling"));
  EXPECT_TRUE(refused(rows("a,1,1\n", "--floor 2"), ":2: column 2 (bid): 1 is below the floor"));
  EXPECT_TRUE(refused(rows("a,1,-1\n"), ":2: column 3 (capacity): -1 must not be negative"));
  EXPECT_TRUE(refused(rows("a,1,1\nb,1,1\na,2,1\n"), "twice, on line 2 and line 4"));
  EXPECT_TRUE(refused(rows("Zo\u00eb,1,1\nZoe\u0308,2,1\n"), "twice"));
  EXPECT_TRUE(refused(rows("a,1,1e-300\n", "--engine fast"), ":2: column 3 (capacity): 1e-300 is"));
  EXPECT_TRUE(refused(rows(""), "no bids"));
  EXPECT_TRUE(refused(clear("bid\n1\n"), "capacities need"));
  EXPECT_TRUE(refused(clear("bid,capacity,mjct,mttf\n1,1,1,1\n"), "both"));
  EXPECT_TRUE(refused(clear("bid,mjct,mttf\n1,0,1\n"), ":2: column 2 (mjct): 0 must be above 0"));
}

TEST_F(Clear, RefusesExactResultsPastTheLimitOnlyIfTheyArise) {
  std::string bids = "bid,capacity\n";
  for (int worker = 0; worker < 3000; ++worker) {
    bids += "5,1/" + std::to_string(1'000'000'000 + worker) + '\n';
  }
  EXPECT_TRUE(refused(clear(bids), "limit of 10,000 digits"));
  EXPECT_EQ(clear(bids, "--engine fast").status, 1);
  EXPECT_EQ(clear(bids + "1,1\n2,2\n").status, 0);
}

TEST_F(Clear, KeepsNamesAsText) {
  const std::string_view bids = "worker,bid,capacity\n=1+1,1,1\n\033[2J,2,1\n<img src=x>,3,1\n";
  EXPECT_TRUE(ended(clear(bids, "--format csv"), 0, "\n'=1+1,"));
  EXPECT_TRUE(ended(clear(bids, "--report job.html"), 0, "\\x1b[2J"));
  const std::string dom = sandbox.dom("job.html");
  EXPECT_THAT(dom, HasSubstr("<td>&lt;img src=x&gt;</td>"));
  EXPECT_THAT(dom, Not(HasSubstr("<img")));
  EXPECT_THAT(dom, HasSubstr("<h1>Job covered</h1>"));
  EXPECT_THAT(dom, HasSubstr("Merit order"));
  EXPECT_THAT(dom, HasSubstr("truthful bid 1<"));
  EXPECT_THAT(dom, HasSubstr(sandbox.shell("sha256sum", bids).out.substr(0, 64)));
}

// 934 generators from Power Grid Lib, Unit Commitment (github.com/power-grid-lib/pglib-uc, commit
// cc3ccc1), case ferc/2015-01-01_lw.json, by Knueven, Ostrowski and Watson, from the FERC test
// system of Krall, Higgins and O'Neill. Licence: CC BY 4.0 (creativecommons.org/licenses/by/4.0).
// Changed: each thermal generator is reduced to its maximum output and its average cost at that
// output, rounded to cents.
TEST_F(Clear, GivesTheKnownTotalsForRealOffers) {
  const char* path = std::getenv("TDUCB_FERC_OFFERS");
  if (path == nullptr || !std::filesystem::exists(path)) {
    GTEST_SKIP() << "TDUCB_FERC_OFFERS names no file";
  }
  for (const char* engine : {"exact", "fast"}) {
    const Finished run =
        sandbox.tducb({"clear", "-", "--demand", "93984", "--ceiling", "2000", "--engine", engine},
                      read_file(path));
    EXPECT_TRUE(ended(run, 0, "Total cost     1859212.718\nTotal payment  3293521.541\n"));
    EXPECT_TRUE(ended(run, 0, "223 of 934 workers"));
  }
}

}  // namespace
}  // namespace tducb::testing
