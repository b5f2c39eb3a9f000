// Logs in the forms that crowd platforms export, as histories. The rows are made up.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;

class CrowdLogs : public ::testing::Test {
 protected:
  /// With no radius, both indices of the completion time are the mean of ann's tasks.
  Finished learn(const std::string& log, const std::string& options = "") {
    sandbox.write("bids.csv", "worker,bid\nann,10\n");
    return sandbox.shell(
        "tducb clear bids.csv --history - --ceiling 100 --format csv --radius-factor 0 "
        "--mjct-min 1 --mjct-max 200 --deadline 200 --mttf-min 1e6 --mttf-max 1e6 " +
            options,
        log);
  }

  Sandbox sandbox;
};

TEST_F(CrowdLogs, OfMechanicalTurkAreReadAsDownloaded) {
  const std::string headings =
      R"("HITId","Title","WorkerId","WorkTimeInSeconds","Input.text","Answer.label","Answer.why",)"
      "\"Approve\",\"Reject\"\n";
  const std::string rows = R"("A1","Tag, quickly","ann","50","one","cat","fur")"
                           "\n"
                           R"("A2","Tag, quickly","ann","60","two","dog")"
                           "\n"
                           R"("A3","Tag, quickly","ann","70","three","cat","tail","x","")"
                           "\n";
  EXPECT_TRUE(ended(learn(headings + rows, "--strict"), 0, ",60,60,"));
  EXPECT_TRUE(refused(learn(headings + rows + "A4,Tag,ann,5\n"), ":5: the row has 4 fields"));
  EXPECT_TRUE(refused(learn("worker,duration,Accept,Reject\nann,5\n"), ":2: the row has 2 fields"));
}

TEST_F(CrowdLogs, WithARowForEachItemOfAPageDrawAWarning) {
  const std::string first = "ann,2024-05-01 09:00:00,2024-05-01 09:01:00\n";
  const std::string second = "ann,2024-05-01 09:01:00,2024-05-01 09:02:00\n";
  const Finished run = learn("worker,start,end\n" + first + second + first + second, "--strict");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr(":4: \"ann\" has the same start and end as on line 2. Such "
                                 "repeats, at least 2 in all"));
  EXPECT_EQ(learn("job,worker,start,end\n2," + first + "1," + first, "--strict").status, 1);
  EXPECT_EQ(learn("worker,start,end\n" + first + second, "--strict").status, 0);
  const auto in_two_jobs = [&](const std::string& times) {
    return learn("job,worker,start,end\n1,ann," + times + "\n2,ann," + times + '\n', "--strict");
  };
  EXPECT_THAT(in_two_jobs("1/5/17 9:05,1/5/17 9:06").err, HasSubstr("the same start and end"));
  EXPECT_EQ(in_two_jobs("09:00,09:01").status, 0);
  EXPECT_EQ(in_two_jobs("09:00:00.000000,09:01:00.000000").status, 0);
}

TEST_F(CrowdLogs, WithOtherHeadersAndOpenDatesAreReadByFollowingTheAdvice) {
  const std::string log =
      "_unit_id,_created_at,_started_at,_worker_id\n7,11/10/2017 00:00:42,11/9/2017 23:58:39,ann\n";
  std::string options;
  for (const std::string advice :
       {"--column worker=\"_worker_id\"",
        R"(--column start="_started_at" --column end="_created_at")", "--date-order month-first"}) {
    EXPECT_TRUE(refused(learn(log, options), advice));
    (options += ' ') += advice;
  }
  EXPECT_TRUE(ended(learn(log, options), 0, ",123,123,"));
  const std::string by_day = "worker,start,end\nann,9/11/2017 23:58:39,10/11/2017 00:00:42\n";
  EXPECT_TRUE(ended(learn(by_day, "--date-order day-first"), 0, ",123,123,"));
  EXPECT_TRUE(
      refused(learn(by_day + "ann,11/13/2017 09:00,11/13/2017 09:01\n", "--date-order day-first"),
              ":3: column 2 (start): \"11/13/2017 09:00\" is no date with --date-order day-first"));
}

TEST_F(CrowdLogs, AreAdvisedOnlyAStartAndAnEndThatFit) {
  const auto advises = [&](const std::string& log, const std::string& advice) {
    return refused(learn("worker," + log), "; give --column " + advice);
  };
  const std::string none = "start=HEADER --column end=HEADER, or";
  const std::string early = "ann,2020-01-01 08:00:00,2020-01-01 10:00:00";
  EXPECT_TRUE(advises("posted,began,took\n" + early + ",45\n", none));
  EXPECT_TRUE(advises("posted,t\nann,2020-01-01 08:00:00,00:01:30\n", none));
  EXPECT_TRUE(advises("a,b\n" + early + "\nann,2020-01-02 08:00,2020-01-01 08:00\n", none));
  EXPECT_TRUE(advises("a,b\n" + early + '\n', R"(start="a" --column end="b", if tasks began)"));
  const std::string rows = early + ",\n" + early + ",2020-01-01 08:01:00\n";
  EXPECT_TRUE(advises("taskStarted,accepted,task:submitted\n" + rows,
                      R"(start="taskStarted" --column end="task:submitted", or)"));
  EXPECT_TRUE(
      advises("a,b,c\n" + rows, R"(start=HEADER --column end=HEADER (from "a", "b", "c"), or)"));
}

TEST_F(CrowdLogs, WithTabsAreNotSplitAtTheCommasOfTheirTexts) {
  const std::string rows = "ann\t50\tred, green, blue, pink, grey\nann\t70\tgood, job, end, now\n";
  EXPECT_TRUE(
      refused(learn("who\ttook\ttext\n" + rows),
              ":1: no column is named \"worker\"; the header has \"who\", \"took\", \"text\""));
  for (const std::string headings : {"who\ttook\ttext\n", ""}) {
    EXPECT_TRUE(
        ended(learn(headings + rows, "--column worker=1 --column duration=2"), 0, ",60,60,"));
  }
}

}  // namespace
}  // namespace tducb::testing
