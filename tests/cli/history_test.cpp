// tducb clear --history, and --append.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "ledger/roster.hpp"

namespace tducb::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string ledger_header = "job,worker,bid,capacity,allocation,payment,duration,failed_at\n";

class History : public ::testing::Test {
 protected:
  History() {
    sandbox.write("bids.csv", "worker,bid\nb,20\na,10\n");
    // With no radius, the index of the completion time is the mean of the samples.
    sandbox.write("a.toml",
                  "ceiling = 100\nmttf-min = 1e4\nmttf-max = 1e4\nradius-factor = 0\n"
                  "mjct-min = 40\n[clear]\nbids = 'bids.csv'\nhistory = 'ledger.csv'\n");
  }

  Finished clear(const std::string& options = "") {
    return sandbox.shell("tducb clear --config a.toml --format csv " + options);
  }

  Finished clear_after(const std::string& rows, const std::string& options = "") {
    sandbox.write("ledger.csv", ledger_header + rows);
    return clear(options);
  }

  Sandbox sandbox;
};

TEST_F(History, SetsCapacitiesFromObservedDurations) {
  EXPECT_TRUE(ended(clear_after(""), 0, "a,10,0.5,0.5,50,40,100,10000,10000\n"));
  const std::string rows = "1,a,10,0.5,0.5,50,25,\n1,b,20,0.5,0.5,50,,\n";
  const Finished learnt = clear_after(rows);
  EXPECT_TRUE(ended(learnt, 0, "b,20,0.5,0,0,40,100,10000,10000\na,10,1,1,60,50,50,"));
  EXPECT_THAT(learnt.err, HasSubstr("nothing is learnt from 1 task"));
}

TEST_F(History, PointsOutANameThatMayBeTypedInTwoWays) {
  const std::string rest = ",10,0.5,0.5,50,25,\n";
  for (const std::string name : {"A", "a.", "ａ", "a\u00ad"}) {
    const std::string row = std::string("1,").append(name).append(rest);
    EXPECT_THAT(clear_after(row).err, HasSubstr("\" and \"a\" are learnt about as two workers"));
  }
  EXPECT_THAT(clear_after("1,c d" + rest + "2,CD" + rest).err,
              HasSubstr("ledger.csv: \"c d\" and \"CD\" are learnt about as two workers"));
  EXPECT_EQ(clear_after("1,w1.1" + rest + "2,w11" + rest + "3,a" + rest + "4,b" + rest).err, "");
  EXPECT_THAT(clear_after("1,Иван" + rest + "2,李" + rest).err,
              ::testing::Not(HasSubstr("as two workers")));
  EXPECT_THAT(clear_after("1,Иван" + rest + "2,ИВАН" + rest).err, HasSubstr("as two workers"));
}

TEST_F(History, LearnsOnlyFromExplorationJobsWhenSeparated) {
  std::string rows;
  for (int job = 1; job <= 11; ++job) {  // Job 11 is the first that does not explore.
    rows += std::to_string(job) + ",a,10,1,1,100," + (job == 11 ? "30" : "") + ",\n";
  }
  EXPECT_TRUE(ended(clear_after(rows), 0, "a,10,1.25,"));
  EXPECT_TRUE(ended(clear_after(rows, "--mechanism td-ucb-separated"), 0, "a,10,0.5,"));
}

TEST_F(History, RefusesImpossibleObservations) {
  EXPECT_TRUE(refused(clear_after("1,a,1,1,1,1,-2,\n"), ":2: column 7 (duration): -2 must not"));
  EXPECT_TRUE(refused(clear_after("1,a,1,1,1,1,2,3\n"), "(failed_at): 3 is after the task's end"));
  EXPECT_TRUE(refused(clear_after("1,a,1,1,1,1,,3\n"), "needs a duration"));
  EXPECT_TRUE(refused(clear_after("1,a,1,1,0,0,2,\n"), "has a duration, but no share"));
  EXPECT_TRUE(refused(clear_after("1,a,1,9,9,9,2,\n"), "more than the job's demand"));
  EXPECT_TRUE(refused(clear_after("", "--column duration=Time"), "no file has a column named"));
}

TEST_F(History, StartsALedgerOnlyWhenAskedToAppend) {
  EXPECT_TRUE(refused(clear(), "ledger.csv: cannot open"));
  EXPECT_EQ(clear("--append").status, 0);
  EXPECT_EQ(sandbox.read("ledger.csv"),
            "job,worker,bid,capacity,allocation,payment,demand,ceiling,duration,failed_at\n"
            "1,b,20,0.5,0.5,50,1,100,,\n1,a,10,0.5,0.5,50,1,100,,\n");
}

TEST_F(History, AppendsInTheLedgersOwnDialect) {
  const std::string before =
      "Title\r\nNote;Payment;Allocation;Capacity;Bid;Worker;Job;\r\né;50;0,5;0,5;10;a;1;";
  const std::string after = before + "\r\n;50;0,5;0,5;20;b;2;\r\n;50;0,5;0,5;10;a;2;\r\n";
  for (const std::string encoding : {"UTF-16", "WINDOWS-1252"}) {
    ASSERT_EQ(sandbox.shell("iconv -f UTF-8 -t " + encoding + " >ledger.csv", before).status, 0);
    EXPECT_EQ(clear("--append").status, 0);
    EXPECT_EQ(sandbox.shell("iconv -t UTF-8 -f " + encoding + " ledger.csv").out, after);
  }
  sandbox.write("bids.csv", "worker,bid\nИван,1\n");
  EXPECT_TRUE(refused(clear("--append"), "cannot be written in WINDOWS-1252"));
  EXPECT_EQ(sandbox.shell("iconv -t UTF-8 -f WINDOWS-1252 ledger.csv").out, after);
}

TEST_F(History, NeedsANewNameForTheJob) {
  const std::string rows = "mon,a,10,1,1,100,,\n";
  EXPECT_TRUE(refused(clear_after(rows, "--append"), "name this one with --job"));
  EXPECT_TRUE(refused(clear_after(rows, "--append --job mon"), "already in the ledger, on line 2"));
  EXPECT_TRUE(refused(clear_after("7,a,1,1,1,1,,\n", "--append --job 6"), "reached job 7"));
  EXPECT_EQ(clear_after(rows, "--append --job tue").status, 0);
  EXPECT_THAT(sandbox.read("ledger.csv"), HasSubstr(rows + "tue,b,20,"));
}

TEST_F(History, LosesNothingWhenAWriteFails) {
  std::string ledger = ledger_header;
  for (int job = 1; job <= 200; ++job) {
    ledger += std::to_string(job) + ",a,10,1,1,100,,\n";
  }
  sandbox.write("ledger.csv", ledger);
  EXPECT_TRUE(refused(sandbox.shell("ulimit -f 2; tducb clear --config a.toml --append"),
                      "ledger.csv: cannot write"));
  EXPECT_EQ(sandbox.read("ledger.csv"), ledger);
  EXPECT_THAT(sandbox.files(), ElementsAre("a.toml", "bids.csv", "ledger.csv"));
}

TEST_F(History, AppendsNothingUnlessTheResultIsDelivered) {
  const std::string ledger = ledger_header + "1,a,10,1,1,100,,\n";
  sandbox.write("ledger.csv", ledger);
  EXPECT_TRUE(refused(clear("--append >/dev/full"), "nothing was appended"));
  EXPECT_TRUE(refused(clear("--append >>ledger.csv"), "printed into the ledger"));
  sandbox.write("bids.csv", "worker,bid\nA,10\n");
  EXPECT_THAT(clear("--append --strict").err, HasSubstr("nothing was appended"));
  EXPECT_EQ(sandbox.read("ledger.csv"), ledger);
  EXPECT_THAT(sandbox.files(), ElementsAre("a.toml", "bids.csv", "ledger.csv"));
}

TEST_F(History, RemovesWhatAKilledAppendLeftAndNothingInUse) {
  // The result is longer than a pipe holds, so the first append waits with its copy written.
  const Finished killed = sandbox.shell(
      "(echo worker,bid; seq -f %g,1 5000) >bids.csv; mkfifo pipe; exec 3<>pipe\n"
      "tducb clear --config a.toml --append >pipe & head -c 1 <&3 >/dev/null; kill -9 $!; wait\n"
      "rm pipe; ls .tducb-*.tmp");
  ASSERT_EQ(killed.status, 0) << killed;
  EXPECT_EQ(sandbox.shell("flock .tducb-1-0.tmp tducb clear --config a.toml --append").status, 0);
  EXPECT_THAT(sandbox.files(), ElementsAre(".tducb-1-0.tmp", "a.toml", "bids.csv", "ledger.csv"));
}

TEST_F(History, DoesNotLoseADemand) {
  const std::string lost = "no demand column";
  EXPECT_TRUE(refused(clear_after("1,a,10,1,1,100,,\n", "--append --demand 2"), lost));
  EXPECT_TRUE(refused(clear_after("", "--append --demand 2"), lost));
  const std::string bought_two = "1,a,10,1,1,100,,\n1,b,20,1,1,100,,\n";
  EXPECT_TRUE(refused(clear_after(bought_two, "--append"), lost));
  EXPECT_EQ(clear_after(bought_two, "--append --demand 2").status, 0);
  sandbox.write("ledger.csv", "job,worker,allocation,duration\n");
  EXPECT_TRUE(refused(clear("--append"), "no bid column"));
}

TEST_F(History, WritesDecimalsThatTheAuditAcceptsOnRequest) {
  sandbox.write("bids.csv", "worker,bid\na,10\nb,20\nc,30\nd,40\n");
  EXPECT_THAT(clear("--append --mjct-max 150").err,
              HasSubstr("ledger.csv: \"1/3\" is written as a fraction"));
  for (const std::string rule : {"td-ucb", "td-ucb-separated", "uniform-price"}) {
    const Finished run = sandbox.shell(
        "rm ledger.csv; set -- --config a.toml --mjct-max 150 --mechanism " + rule +
        "; tducb clear $@ --append --fractions round && tducb audit ledger.csv $@ --strict");
    EXPECT_TRUE(ended(run, 0, "pass"));
    EXPECT_THAT(sandbox.read("ledger.csv"), HasSubstr("1,a,10,0.3333333333333333,"));
    EXPECT_THAT(sandbox.read("ledger.csv"), ::testing::Not(HasSubstr("/")));
  }
}

TEST_F(History, KeepsEveryOneOfConcurrentAppends) {
  for (const std::string options : {"--mechanism td-ucb-separated", "--tasks 3"}) {
    const Finished run =
        sandbox.shell("set -- " + options +
                      "; rm -f ledger.csv; for engine in exact fast exact fast exact fast; do "
                      "tducb clear --config a.toml --append --engine $engine $@ >/dev/null & done; "
                      "wait; tducb audit ledger.csv --config a.toml $@");
    EXPECT_TRUE(ended(run, 0, "6 jobs (12 rows) conform"));
  }
}

TEST(Roster, IgnoresTheOrderOfRows) {
  cli::Roster roster;
  EXPECT_THAT(roster.enrol(std::vector<std::string>{"w10", "w9"}), ElementsAre(1, 0));
  EXPECT_THAT(roster.enrol(std::vector<std::string>{"z", "w9", "a"}), ElementsAre(3, 0, 2));
}

}  // namespace
}  // namespace tducb::testing
