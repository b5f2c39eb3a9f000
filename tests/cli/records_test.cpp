// Files as operators keep them: each gives the right values, or a message that names the cause.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "tables/times.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class Records : public ::testing::Test {
 protected:
  Records() { sandbox.write("ann.csv", "worker,bid\nann,10\n"); }

  Finished clear(const std::string& bids, const std::string& options = "") {
    return sandbox.shell("tducb clear - --ceiling 100 --format csv " + options, bids);
  }

  /// With no radius, the indices of ann's completion time are the mean of its samples.
  Finished learn(const std::string& log, const std::string& options = "") {
    return sandbox.shell(
        "tducb clear ann.csv --ceiling 100 --format csv --radius-factor 0 --mjct-min 1 --mjct-max "
        "1000 --mttf-min 0.01 --mttf-max 1e4 --history " +
            (log.ends_with("xlsx") ? log : "-") + ' ' + options,
        log);
  }

  Sandbox sandbox;
};

const std::string two_offers = "worker,bid,capacity\nann,10,1\nbob,20,1\n";
const std::string two_results =
    "worker,bid,capacity,allocation,payment\nann,10,1,1,20\nbob,20,1,0,0\n";

TEST_F(Records, SummaryRowsAreNoWorkersWhereverTheyStand) {
  EXPECT_TRUE(refused(clear(two_offers + "Total,30,2\nAverage,15,1\n"),
                      ":4: column 1: \"Total\" looks like"));
  for (const std::string rows :
       {"Total,30,2\nAverage,15,1\n", "MEAN:,15,1\n", "Total (all),30,2\n", "North Total,30,2\n",
        "Min,10,1\nMax,20,1\nAverage,15,1\n", "Mittelwert,15,\n"}) {
    for (const std::string& file :
         {two_offers + rows, "worker,bid,capacity\n" + rows + "ann,10,1\nbob,20,1\n"}) {
      EXPECT_EQ(clear(file, "--totals skip").out, two_results) << file;
      EXPECT_TRUE(refused(clear(file), "--totals skip")) << file;
    }
  }
  EXPECT_EQ(clear("rating,worker,bid,capacity\nAverage,Max,10,1\nAverage,Total (UK) Ltd,20,1\n",
                  "--strict")
                .status,
            0);
  EXPECT_THAT(clear(two_offers + "Max,20,1\n").err, HasSubstr("just the highest of the others"));
  // Release 1.0.0 could write this ledger, so it must open.
  const Finished audit = sandbox.shell(
      "tducb audit - --ceiling 100",
      "job,worker,bid,capacity,allocation,payment\n1,Total,10,1,1,20\n1,Average,20,1,0,0\n");
  EXPECT_TRUE(ended(audit, 0, "(2 rows)"));
  EXPECT_THAT(audit.err, HasSubstr("warning: standard input:2: column 2: \"Total\" looks like"));
}

TEST_F(Records, MaxIsAPersonUnlessItsNumbersAreTheGreatest) {
  for (const std::string name : {"Max", "MIN"}) {
    EXPECT_TRUE(ended(clear(two_offers + name + ",5,1\nTotal,35,3\n", "--totals skip --strict"), 0,
                      name + ",5,1,1,10\n"));
  }
  EXPECT_TRUE(ended(clear(two_offers + "Max,20,2\nTotal,50,4\n", "--totals skip"), 0, "Max,20,2,"));
  EXPECT_EQ(clear(two_offers + "Total,30,2\nMax,20,\n", "--totals skip").out, two_results);
  EXPECT_TRUE(refused(clear(two_offers + "Max,5,\n", "--totals skip"), "the cell is empty"));
  const Finished audit =
      sandbox.shell("tducb audit - --ceiling 100 --strict",
                    "job,worker,bid,capacity,allocation,payment\n1,ann,10,1,1,30\n1,Max,30,1,,\n");
  EXPECT_TRUE(ended(audit, 0, "(2 rows)"));
}

TEST_F(Records, IgnoredColumnsThatWouldChangeTheJobArePointedOut) {
  const std::string rows = ",bid,capacity\nann,10,1\nann,19,1\nbob,20,1\n";
  for (const std::string heading : {"supplier", "Firma"}) {
    const Finished run = clear(heading + rows, "--strict");
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.err, HasSubstr("--column worker=\"" + heading + '"'));
  }
  EXPECT_EQ(clear("currency,bid,capacity\nEUR,10,1\nEUR,20,1\n", "--strict").status, 0);
  EXPECT_THAT(clear("job,worker,bid,capacity\n1,ann,10,1\n2,bob,20,1\n").err,
              HasSubstr("--where job=1"));
  EXPECT_TRUE(
      refused(clear("job,worker,bid,capacity\n1,ann,10,1\n2,ann,20,1\n"), "--where job=VALUE"));
  EXPECT_THAT(clear("bid,capacity,ceiling\n10,1,100.0\n20,1,50\n").err,
              HasSubstr(":3: the bids' ceiling column says \"50\""));
  EXPECT_THAT(clear(two_offers + "Ann,19,1\n").err,
              HasSubstr("\"Ann\" and \"ann\" on line 2 are taken as rivals"));
}

TEST_F(Records, AnOptionWithNoEffectDrawsAWarning) {
  const auto expect_unused = [](const Finished& run, const std::string& option) {
    EXPECT_THAT(run.err, HasSubstr("warning: --" + option + " has no effect")) << run;
  };
  for (const std::string option : {"late-probability", "deadline", "epsilon", "sigma"}) {
    const Finished run = clear(two_offers, "--strict --" + option + " 0.1");
    EXPECT_EQ(run.status, 1);
    expect_unused(run, option);
  }
  const std::string means = "bid,mjct,mttf\n10,1,1e4\n20,1,1e4\n";
  EXPECT_EQ(clear(means, "--strict --late-probability 0.1 --sigma 0.1 --deadline 9").status, 0);
  expect_unused(clear(means, "--mjct-max 200"), "mjct-max");
  expect_unused(learn("worker,duration\nann,80\n", "--learner sequential"), "radius-factor");
  expect_unused(sandbox.shell("tducb simulate --jobs 1 --error-probability 0.1"),
                "error-probability");
  expect_unused(sandbox.shell("tducb audit - --ceiling 9 --time-unit hours",
                              "bid,capacity,allocation,payment\n1,1,1,9\n"),
                "time-unit");
  sandbox.write("shared.toml", "deadline = 40\n");
  EXPECT_EQ(clear(two_offers, "--strict --config shared.toml").status, 0);
}

TEST_F(Records, WhereChoosesRows) {
  const std::string book =
      "side,hour,worker,bid,capacity\nsell,1,ann,10,1\nbuy,1,ann,n/"
      "a,1\nSell,1.0,bob,20,1\nsell,2,bob,5,1\n";
  EXPECT_EQ(clear(book, "--where side=sell --where hour=1").out, two_results);
  EXPECT_EQ(clear(book, "--where side=sell --where hour=1 --where hour=3").out, two_results);
  EXPECT_TRUE(refused(clear(book, "--where side=ask"), "side has \"sell\", \"buy\""));
  EXPECT_TRUE(refused(clear(book, "--where kind=sell"), "no column is named \"kind\""));
  sandbox.write("ann.csv", "job,worker,bid\n2,ann,10\n3,ann,11\n");
  EXPECT_THAT(learn("job,worker,allocation,duration,product\n1,ann,1,55,a\n1,ann,1,9,b\n",
                    "--where job=2 --where product=a")
                  .out,
              HasSubstr(",55,55,"));
}

TEST_F(Records, RepeatedHeadersInchMarksAndHeldBackLettersAreRead) {
  EXPECT_EQ(clear("worker,bid,capacity\nann,10,1\n\ufeffWorker,bid,capacity\nbob,20,1\n").out,
            two_results);
  EXPECT_EQ(clear("worker,part,bid,capacity\nann,12\" pipe,10,1\n\"bob\",3\" x 4\",20,1\n").out,
            two_results);
  EXPECT_THAT(clear("worker,bid,capacity,part\nann,10,1,\"big\nbob,20,1,12\"\n").err,
              HasSubstr("seems to hold other rows"));
  for (const std::string encoding : {"windows-1258", "windows-1255"}) {
    EXPECT_EQ(clear("bid,capacity,worker\n10,1,ann\n20,1,bob", "--encoding " + encoding).out,
              two_results);
  }
}

TEST_F(Records, EmptyIsSpeltAsDatabasesAndPandasSpellIt) {
  for (const std::string none : {"", "NULL", "\\N", "NaN", "<NA>", "None", "NA", ".", "#N/A"}) {
    const std::string ledger =
        "job,worker,bid,capacity,allocation,payment,demand,duration,failed_at\n1,ann,10,1,1,20,~,"
        "55,~\n1,bob,20,1,~,~,~,~,~\n";
    sandbox.write("ledger.csv", cli::replaced(ledger, "~", none));
    EXPECT_TRUE(ended(sandbox.shell("tducb audit ledger.csv --ceiling 100 --strict"), 0, "pass"))
        << none;
    EXPECT_THAT(learn(sandbox.read("ledger.csv")).out, HasSubstr(",55,55,")) << none;
  }
  const std::string start = "job,worker,bid,capacity,allocation,payment\n1,ann,";
  const auto audit = [&](const std::string& rest) {
    return sandbox.shell("tducb audit - --ceiling 100", start + rest);
  };
  EXPECT_TRUE(refused(audit("10,1,1,NULL\n"),
                      "(payment): the cell is empty, though the worker has a share"));
  EXPECT_TRUE(
      refused(audit("10,1,,5\n"), "(allocation): the cell is empty, though the worker was paid"));
  EXPECT_TRUE(refused(audit("NULL,1,0,0\n"), "(bid): \"NULL\" is not a number"));
}

TEST_F(Records, LogsOfTasksNeedNoPrices) {
  const auto log = [](const std::string& columns, const std::string& cells) {
    return "job,worker,allocation," + columns + "\n1,ann,1," + cells + '\n';
  };
  for (const std::string& file :
       {log("duration", "90"), log("duration", "00:01:30"), log("duration", "0 days 00:01:30"),
        log("duration", "PT1M30S"), log("duration", "00:00:01:30"), log("duration", "0.00:01:30"),
        log("start,end", "1700000000.5,1700000090.5"),
        log("start,end", "1/2/2024 9:00,1/2/2024 9:01:30"),
        log("start,end", "20240501095900,20240501100030"),
        log("start,end", "20240501T0959Z,20240501T100030Z"),
        log("start,end", "Sun Mar 10 01:59:00 PST 2024,Sun Mar 10 03:00:30 PDT 2024"),
        log("start,end", "Mon Mar  4 09:59:00 2024,Mon Mar  4 10:00:30 2024"),
        log("start,end", "5/12/24 11:59 PM,5/13/24 12:00:30 AM"),
        log("start,end", "31/05/2024 23:59,01/06/2024 00:00:30"),
        log("Start time,End time", "09:59:00,10:00:30"),
        log("started_at,finished_at", "2024-02-29 23:59:00,2024-03-01 00:00:30"),
        log("start,end", "2024-03-31T01:59:00+01:00,2024-03-31T03:00:30+02:00")}) {
    EXPECT_THAT(learn(file).out, HasSubstr(",90,90,")) << file;
  }
  EXPECT_THAT(learn(log("duration", "00:01:30")).err, HasSubstr("are taken in seconds"));
  EXPECT_THAT(learn(log("duration", "00:01:30"), "--time-unit minutes").out,
              HasSubstr(",1.5,1.5,"));
  const std::string failed = learn(log("duration,failed_at", "90,30"), "--learner sequential").out;
  EXPECT_NE(failed, learn(log("duration,failed_at", "90,31"), "--learner sequential").out);
  for (const std::string cells : {"1000,1090,30", "1000,1090,1030",
                                  "2024-05-01 09:00:00,2024-05-01 09:01:30,2024-05-01 09:00:30",
                                  "2024-05-01 09:00,2024-05-01 09:01:30,00:00:30"}) {
    EXPECT_EQ(learn(log("start,end,failed_at", cells), "--learner sequential").out, failed)
        << cells;
  }
  EXPECT_TRUE(
      refused(learn(log("start,end,failed_at", "10,100,30")), "may be a time like the start"));
  EXPECT_TRUE(refused(learn(log("start,end", "01/02/2024 23:59,02/02/2024 00:01")),
                      "the day or the month first"));
  EXPECT_THAT(learn(log("start,end", "45425.375,45425.376")).err,
              HasSubstr("looks like a spreadsheet's date"));
  EXPECT_TRUE(refused(learn(log("start,end,failed_at", "45425.375,45425.376,30")), "as dates"));
  for (const std::string cells :
       {"0930,1015", "930,1015", "093000,101500", "9.30,10.15", "20240531,20240601"}) {
    EXPECT_THAT(learn(log("start,end", cells)).err, HasSubstr("are ambiguous")) << cells;
  }
  EXPECT_THAT(learn(log("start,end", "930,1015\n2,ann,1,1015,1090")).err,
              Not(HasSubstr("warning")));
  EXPECT_TRUE(refused(learn(log("duration", "01:30")), "hours:minutes:seconds"));
  EXPECT_TRUE(refused(learn(log("start,end", "23:59:00,00:00:30")), "is before the task's start"));
  EXPECT_TRUE(refused(learn(log("start,end", "2024-05-01 09:00Z,2024-05-01 11:01")),
                      "as to its date or zone"));
  EXPECT_THAT(learn(log("start,end", "Monday,Tuesday")).err,
              HasSubstr("warning: standard input:2: nothing is learnt"));
}

TEST_F(Records, ALogWithARowForEachTaskNeedsNoShares) {
  const std::string headings = "HITId,AssignmentDurationInSeconds,WorkerId,AcceptTime,SubmitTime";
  const std::string row = "3X4,3600,ann,Mon Mar 04 09:00:00 PST 2024,Mon Mar 04 09:01:30 PST 2024";
  const std::string dated = headings + '\n' + row + '\n';
  const std::string timed = headings + ",WorkTimeInSeconds\n" + row + ",90\n";
  for (const std::string& log : {timed, dated, std::string("worker,duration\nann,80\nann,100\n")}) {
    const Finished run = learn(log);
    EXPECT_THAT(run.out, HasSubstr(",90,90,")) << run;
    EXPECT_THAT(run.err, Not(HasSubstr("AssignmentDuration")));
    EXPECT_THAT(run.err, HasSubstr("each task is taken as a whole job"));
  }
  EXPECT_THAT(learn(timed, "--time-unit minutes").out, HasSubstr(",1.5,1.5,"));
  EXPECT_THAT(learn(timed, "--tasks 2").out, HasSubstr(",180,180,"));
  EXPECT_TRUE(refused(learn("job,worker,share,duration\n1,ann,0.5,45\n"), "allocation=\"share\""));
  EXPECT_TRUE(refused(learn("worker,bid\nann,10\n"), "needed in a history with no times"));
}

TEST_F(Records, ALedgerHasTheDefaultsOfOtherTables) {
  const auto audit = [&](const std::string& ledger, const std::string& options = "") {
    return sandbox.shell("tducb audit - --ceiling 100 " + options, ledger);
  };
  const std::string unnamed = "job,bid,capacity,allocation,payment\n1,10,1,1,20\n1,20,1,0,0\n";
  EXPECT_TRUE(ended(audit(unnamed + "2,9,1,0,0\n2,5,1,1,9\n", "--strict"), 0, "2 jobs (4 rows)"));
  EXPECT_TRUE(ended(audit(unnamed + "2,9,1,0,0\n2,5,1,1,8\n"), 1, "2    2       agreement"));
  EXPECT_TRUE(refused(audit(unnamed, "--mechanism td-ucb-separated"), "whose past is whose"));
  const Finished bare = audit("bid,allocation,payment\n10,1,20\n20,0,0\n");
  EXPECT_TRUE(ended(bare, 0, "1 job (2 rows)"));
  EXPECT_THAT(bare.err, HasSubstr("warning: standard input: there is no capacity column"));
  // A column that is there under another name does not get the default.
  for (const auto& [heading, column] : {std::pair("Capacity MW", "capacity"),
                                        {"qty", "capacity"},
                                        {"round", "job"},
                                        {"supplier", "worker"}}) {
    EXPECT_TRUE(refused(audit(std::string(heading) + ",bid,allocation,payment\n1,10,1,100\n"),
                        std::string("--column ") + column + "=\"" + heading));
  }
}

TEST(Times, AreReadExactlyOrNotAtAll) {
  const auto moment = [](const char* text) {
    return cli::read_moment(text, cli::DateOrder::month_first);
  };
  for (const char* text :
       {"2/1/1970", "1.2.1970", "1-Feb-1970", "February 1, 1970", "1970-02-01"}) {
    EXPECT_EQ(moment(text).value().seconds, 31 * 86'400) << text;
  }
  EXPECT_EQ(cli::read_clock_duration("1 day, 2:03:04.25"), reference::fraction(93'784 * 4 + 1, 4));
  EXPECT_EQ(cli::read_clock_duration("P1DT0.5H"), 88'200);
  EXPECT_EQ(moment("02.01.1970 12:05 AM").value().seconds, 86'700);
  EXPECT_EQ(moment("1970/1/1 1:00:00 pm -0130").value().seconds, 14 * 3600 + 1800);
  for (const char* text : {"", "P", "P1M", "1:2:3", "0:61:00", "1 dayz", "2023-02-29", "1.5", "1/2",
                           "1/2/202", "May May 2024", "10:00:00x"}) {
    EXPECT_FALSE(cli::read_clock_duration(text) || moment(text)) << text;
  }
}

TEST_F(Records, WorkbooksGiveTheNumbersThatTheyShow) {
  ASSERT_EQ(sandbox.shell("python3 " TDUCB_SOURCE_DIR "/tests/cli/workbooks.py --swollen").status,
            0);
  const auto run = [&](const std::string& words) {
    return sandbox.shell("tducb clear --ceiling 100 --demand 0.8 --format csv " + words);
  };
  const std::string cleared =
      "worker,bid,capacity,allocation,payment\n\"Zoë, "
      "\"\"Z\"\"\",10,0.1,0.1,10\nbob,20.125,0.7,0.7,70\ncyd,100,0.5,0,0\n";
  for (const std::string words :
       {"book.xlsx", "book.xlsx --sheet offers --strict", "<(cat book.xlsx) --sheet 2"}) {
    EXPECT_EQ(run(words).out, cleared) << words;
  }
  EXPECT_THAT(run("book.xlsx").err,
              HasSubstr("only the sheet \"Offers\" was read, and not \"Clock\""));
  EXPECT_TRUE(ended(run("book.xlsx --report /dev/stdout"), 0,
                    sandbox.shell("sha256sum book.xlsx").out.substr(0, 64)));
  EXPECT_THAT(learn("book.xlsx", "--sheet Clock").out, HasSubstr(",55,55,"));
  EXPECT_THAT(learn("book.xlsx", "--history-sheet Dates").out, HasSubstr(",55,55,"));
  EXPECT_TRUE(refused(learn("book.xlsx", "--append"), "cannot be appended to a workbook, since"));
  EXPECT_TRUE(refused(run("book.xlsx --sheet Formula"),
                      "book.xlsx[Formula]:9: column 3 (bid): \"=a formula"));
  EXPECT_TRUE(refused(run("book.xlsx --sheet May"), "the workbook has \"Empty\", \"Offers\""));
  EXPECT_TRUE(refused(run("<(head -c 900 book.xlsx)"), "cut short or damaged"));
  EXPECT_TRUE(refused(run("other.zip"), "no .xlsx workbook"));
  EXPECT_TRUE(refused(run("entities.xlsx"), "DOCTYPE"));
  EXPECT_TRUE(refused(run("swollen.xlsx"), "unpacks to more than the limit"));
  EXPECT_TRUE(refused(run("ann.csv --sheet 1"), "no workbook"));
}

TEST_F(Records, GzipIsReadWholeOrRefused) {
  sandbox.write("two.csv", two_offers);
  const auto run = [&](const std::string& source) {
    return sandbox.shell("(" + source + ") | tducb clear - --ceiling 100 --format csv");
  };
  EXPECT_EQ(run("gzip <two.csv").out, two_results);
  EXPECT_EQ(run("head -2 two.csv | gzip; tail -1 two.csv | gzip").out, two_results);
  EXPECT_EQ(run("gzip <two.csv; head -c 70000 /dev/zero").out, two_results);
  EXPECT_TRUE(refused(run("gzip <two.csv; head -c 9 /dev/zero; echo cyd,1,1"), "is damaged"));
  EXPECT_TRUE(refused(run("gzip <two.csv | head -c -4"), "the gzip file is damaged"));
  EXPECT_TRUE(refused(run("gzip <two.csv; echo cyd,1,1"), "the gzip file is damaged"));
  EXPECT_TRUE(refused(run("(cat two.csv; yes \"$(printf %1000s)\" | head -c 70000000) | gzip"),
                      "unpacks to more than the limit"));
  EXPECT_TRUE(
      refused(sandbox.shell(
                  "gzip two.csv; tducb clear ann.csv --ceiling 100 --history two.csv.gz --append"),
              "compressed file"));
}

TEST_F(Records, AWorkerTooSlowForTheRangeKeepsItsStartingCapacity) {
  std::string ledger = "job,worker,bid,capacity,allocation,payment,duration\n";
  for (int job = 1; job <= 2000; ++job) {
    ledger += cli::replaced("#,ann,10,0.5,0.5,50,45\n#,bob,20,0.5,0.5,50,2700\n", "#",
                            std::to_string(job));
  }
  sandbox.write("ledger.csv", ledger);
  const std::string words = "in the 2,000 tasks of \"bob\", the mean time for a whole job is 5400";
  const Finished run = clear("worker,bid\nann,10\nbob,20\n", "--history ledger.csv --epsilon 0.9");
  EXPECT_TRUE(ended(run, 0, "bob,20,0.5,0.5,50,50,100,25,35"));
  EXPECT_THAT(run.err, HasSubstr(words));
  EXPECT_THAT(run.err, Not(HasSubstr("ann")));
  EXPECT_THAT(sandbox.shell("tducb audit ledger.csv --ceiling 100 --epsilon 0.9").err,
              HasSubstr(words));
  sandbox.write("ledger.csv", "job,worker,allocation,duration\n1,a,1,12\n2,b,1,14\n3,c,1,13\n");
  EXPECT_THAT(clear("worker,bid\na,10\n", "--history ledger.csv").err,
              HasSubstr("of all workers, the mean time for a whole job is 13, which contradicts "
                        "the range of --mjct-min 50"));
}

TEST_F(Records, ABidderWithNoHistoryIsMatchedToANearName) {
  for (const auto& [past, bidder] : {std::pair("101.0", "101"), {"7", "007"}, {"Zoë", "Zoe"}}) {
    sandbox.write("ledger.csv",
                  std::string("job,worker,allocation,duration\n1,") + past + ",1,70\n");
    EXPECT_THAT(clear(std::string("worker,bid\n") + bidder + ",10\n", "--history ledger.csv").err,
                HasSubstr(std::string("warning: \"") + bidder + "\" has no history, but \"" + past +
                          "\" has"));
  }
  EXPECT_THAT(clear("worker,bid\nw1,10\n", "--history ledger.csv").err,
              HasSubstr("no bidder has a history"));
  EXPECT_THAT(clear("worker,bid\nw1,10\nZoë,9\n", "--history ledger.csv").err,
              Not(HasSubstr("warning")));
}

TEST_F(Records, AReportOnStandardOutputKeepsWhatTheLogHeld) {
  for (const std::string report : {"/dev/stdout", "/dev/fd/1", "log"}) {
    sandbox.write("log", "earlier\n");
    EXPECT_EQ(clear(two_offers, "--report " + report + " >>log").status, 0);
    EXPECT_THAT(sandbox.read("log"), ::testing::StartsWith("earlier\n<!"));
    EXPECT_THAT(sandbox.read("log"), ::testing::EndsWith(two_results));
  }
}

TEST_F(Records, CsvIsHarmlessOnATerminal) {
  sandbox.write("bids.csv", "worker,bid,capacity\n\033[2Jann,10,1\n");
  const std::string command = "tducb clear bids.csv --ceiling 100 --format csv";
  EXPECT_TRUE(
      ended(sandbox.shell("python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' " + command), 0,
            "\\x1b[2Jann"));
  EXPECT_TRUE(ended(sandbox.shell(command), 0, "\033[2Jann"));
}

// The sanitizers reserve more address space than these limits allow.
#if defined(__has_feature)
constexpr bool can_limit_memory = !__has_feature(address_sanitizer);
#elif defined(__SANITIZE_ADDRESS__)
constexpr bool can_limit_memory = false;
#else
constexpr bool can_limit_memory = true;
#endif

TEST_F(Records, RunningOutOfMemoryIsAClearError) {
  if (!can_limit_memory) {
    GTEST_SKIP();
  }
  for (const std::string row : {"1/3,1/7", "1,1"}) {  // In GMP, and outside it.
    const Finished run = sandbox.shell("ulimit -v 60000; (echo bid,capacity; yes " + row +
                                       ") | tducb clear - --ceiling 100");
    EXPECT_EQ(run.status, 3) << run;
    EXPECT_THAT(run.err, HasSubstr("error: out of memory"));
  }
}

TEST_F(Records, TooLargeAnInputIsRefusedInLittleMemory) {
  if (!can_limit_memory) {
    GTEST_SKIP();
  }
  const auto run = [&](const std::string& source, const std::string& command) {
    return sandbox.shell("(" + source + ") >big; ulimit -v 200000; tducb " + command);
  };
  EXPECT_TRUE(refused(run("echo bid,capacity; yes 1,1 | head -10000001", "clear big --ceiling 100"),
                      ":10000002: the job is over the limit"));
  EXPECT_TRUE(refused(run("echo job,worker,allocation; yes 1,a,0 | head -10000001",
                          "clear ann.csv --ceiling 100 --history big"),
                      "the job is over the limit"));
  EXPECT_TRUE(refused(run("echo [; yes 0, | head -4600000; echo 0]", "replay big"),
                      "more values than the limit"));
}

TEST_F(Records, TooLittleMemoryEvenToStartIsAClearError) {
  if (!can_limit_memory) {
    GTEST_SKIP();
  }
  for (int limit = 40'000; limit <= 70'000; limit += 5000) {
    const Finished run =
        sandbox.shell("ulimit -v " + std::to_string(limit) + "; tducb simulate --jobs 1");
    EXPECT_TRUE(run.status == 0 ||
                (run.status == 3 && run.err.starts_with("tducb: error: out of memory")))
        << limit << ": " << run;
  }
}

TEST_F(Records, AnEndlessAuctionIsRefusedAtTheLimit) {
  // With a limit on files, a pipe that was copied without end would be refused for another cause.
  const std::string pipe = "ulimit -f 200000; (echo bid,allocation,payment; yes 1,0,0) | tducb ";
  for (const std::string command : {"audit - --market sale", "verify --auctions - --ceiling 9"}) {
    EXPECT_TRUE(refused(sandbox.shell(pipe + command),
                        ":1000002: column 1 (bid): its auction is over the limit"));
  }
  EXPECT_TRUE(refused(sandbox.shell("ulimit -f 600000; (echo job,bid; yes '1,1\n1,1\n1,1\n2,1') | "
                                    "tducb verify --auctions - --ceiling 9"),
                      ":1333335: column 2 (bid): its auction is over the limit"));
  EXPECT_TRUE(refused(sandbox.shell("ulimit -f 200000; (echo bid,allocation,payment; yes x,0,0) | "
                                    "tducb audit - --ceiling 9"),
                      ":2: column 1 (bid): \"x\" is not a number"));
}

}  // namespace
}  // namespace tducb::testing
