// tducb verify --subject, on the programs of subjects.py.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/sandbox.hpp"
#include "cli/support/subjects.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class Outside : public ::testing::Test {
 protected:
  Finished verify(const std::string& mode, const std::string& options) {
    return box.shell("tducb verify --subject \"" + subject(mode) + "\" " + options);
  }

  /// Starts a search, and interrupts it once its subject has made the file `sign`.
  Finished interrupt(const std::string& mode, const std::string& sign, const std::string& options) {
    return box.shell("tducb verify --cases 1000000000 --subject \"" + subject(mode) + "\" " +
                     options + " & while [ ! -e " + sign +
                     " ] && kill -0 $!; do sleep 0.02; done; " + "kill -INT $!; wait $!");
  }

  void expect_no_survivors() {
    // A killed orphan may stay a zombie until init gets to it, but no longer runs.
    EXPECT_EQ(box.shell("for try in $(seq 200); do ps -o stat= -p \"$(cat pids)\" | grep -qv Z || "
                        "exit 0; sleep 0.05; done; exit 1")
                  .status,
              0);
    EXPECT_THAT(box.read("pids"), HasSubstr(" "));
  }

  Sandbox box;
};

TEST_F(Outside, TheShippedExamplesPassEveryLaw) {
  for (const char* command : {"python3 '" TDUCB_SOURCE_DIR "/docs/examples/subject.py'",
                              "node '" TDUCB_SOURCE_DIR "/docs/examples/subject.js'"}) {
    const Finished run = box.tducb({"verify", "--subject", command, "--cases", "80"});
    EXPECT_EQ(run.status, 0) << run;
    EXPECT_THAT(run.out, AllOf(HasSubstr("no violation in "), HasSubstr("largest gain seen"),
                               Not(HasSubstr("proved"))));
  }
}

TEST_F(Outside, SubtleFlawsAreCaughtAndReplay) {
  for (const std::string mode : {"crowd", "ties", "band", "ratio", "millionth"}) {
    const Finished run = verify(mode, "--properties dsic --fail-fast --out " + mode +
                                          (mode == "millionth" ? " --cases 20" : ""));
    ASSERT_EQ(run.status, 1) << mode << run;
    const std::string file = mode + "/dsic.json";
    EXPECT_EQ(box.tducb({"replay", file, "--subject", subject(mode)}).status, 1);
    EXPECT_EQ(box.tducb({"replay", file, "--subject", subject("last-first")}).status, 0);
  }
}

TEST_F(Outside, TruthfulMechanismsAreNotAccused) {
  for (const auto& [mode, options] :
       {std::pair{"last-first", ""},
        {"solve-again", ""},
        {"posted", "--properties dsic,ir,monotonicity"},
        {"exact", "--tolerance 0"},
        {"narrow", "--quantities unit --prices whole --tolerance 0"}}) {
    const Finished run = verify(mode, std::string("--cases 80 --workers 1..12 ") + options);
    EXPECT_EQ(run.status, 0) << mode << run;
  }
}

TEST_F(Outside, NoiseIsAViolationOnlyWhenNoneIsTolerated) {
  EXPECT_EQ(verify("solve-again", "--fail-fast --workers 1..12 --tolerance 0 --cases 40").status,
            1);
}

TEST_F(Outside, DecliningIsAllowedOnlyForAJobThatCannotBeCovered) {
  const Finished allowed = verify("declines-shortfall", "--cases 120 --workers 1..9 --format json");
  EXPECT_EQ(allowed.status, 0) << allowed;
  EXPECT_GT(json::parse(allowed.out)["declined"], 0);
  EXPECT_THAT(verify("declines-all", "--cases 9").out,
              HasSubstr("feasibility is violated: the subject declined a job that can be covered"));
  EXPECT_EQ(verify("declines-all", "--cases 9 --properties dsic").status, 3);
}

TEST_F(Outside, AFailureGivesTheRequestAndTheLikelyCause) {
  for (const auto& [mode, cause] : {std::pair{"crash", "ZeroDivisionError: the last words"},
                                    {"segfault", "killed by signal 11"},
                                    {"flood", "floods its output"},
                                    {"logs", "logs belong on standard error"},
                                    {"nan", "NaN"},
                                    {"short", "wrong length"},
                                    {"wrong-id", "does not carry the id 1"}}) {
    const Finished run = verify(mode, "--format json --cases 10");
    EXPECT_EQ(run.status, 3) << mode << run;
    EXPECT_THAT(run.err, AllOf(HasSubstr(cause), HasSubstr("The request: {\"id\": ")));
    EXPECT_EQ(json::parse(run.out)["verdict"], "inconclusive");
  }
  EXPECT_THAT(box.tducb({"verify", "--subject", "./no-such-program"}).err, HasSubstr("not found"));
  EXPECT_THAT(box.tducb({"verify", "--subject", "true"}).err, HasSubstr("must keep answering"));
}

TEST_F(Outside, SilenceIsDiagnosed) {
  EXPECT_THAT(verify("no-flush", "--timeout 3").err, HasSubstr("does not flush"));
  const Finished run = verify("flood-errors", "--timeout 1");
  EXPECT_EQ(run.status, 3);
  EXPECT_LT(run.err.size(), 5000U);
}

TEST_F(Outside, AHangingSubjectIsEndedWithItsChildren) {
  const Finished run = verify("hang", "--timeout 3");
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.err, HasSubstr("it hangs"));
  expect_no_survivors();
}

TEST_F(Outside, AnInterruptionEndsAHangingSubject) {
  EXPECT_EQ(interrupt("hang", "pids", "--timeout 500").status, 3);
  expect_no_survivors();
}

TEST_F(Outside, AnInterruptionReportsWhatWasChecked) {
  const Finished run = interrupt("announce", "busy", "--processes 2 --format json");
  EXPECT_EQ(run.status, 3) << run;
  const json result = json::parse(run.out);
  EXPECT_EQ(result["interrupted"], true);
  EXPECT_EQ(result["properties"][0]["verdict"], "inconclusive");
  EXPECT_GT(result["properties"][0]["checks"], 0);
}

TEST_F(Outside, AnInterruptionKeepsAViolation) {
  EXPECT_EQ(interrupt("announce-flawed", "busy", "").status, 1);
}

TEST_F(Outside, ReplayNeverRunsACommandFromTheFile) {
  box.write("found.json", R"({"law": "ir", "subject": "touch ran", "demand": 1, "floor": 0,
                              "ceiling": 9, "bids": [1], "capacities": [1]})");
  const Finished run = box.tducb({"replay", "found.json"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("found.json:1:26: subject: a command in a file is never run"));
  EXPECT_THAT(box.files(), ::testing::ElementsAre("found.json"));
}

}  // namespace
}  // namespace tducb::testing
