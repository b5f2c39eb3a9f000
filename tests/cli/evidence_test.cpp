// Subjects on which "found nothing" and "found something" both mislead. They are in subjects.py.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"
#include "cli/support/subjects.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class Verdicts : public ::testing::Test {
 protected:
  Finished verify(const std::string& mode, const std::string& options) {
    return run("verify", mode, options);
  }

  Finished run(const std::string& command, const std::string& mode, const std::string& options) {
    return box.shell("tducb " + command + " --subject \"" + subject(mode) + "\" " + options);
  }

  const std::string truthful = "--properties dsic,ir ";
  Sandbox box;
};

TEST_F(Verdicts, APermittedRefusalIsAnOutcome) {
  EXPECT_TRUE(ended(verify("declines-dear-shortfall", truthful + "--fail-fast"), 1,
                    "against 0 for 0 when truthful"));
  box.write(
      "lone.json",
      R"({"demand": 1, "floor": 0, "ceiling": 100, "bids": [60], "capacities": [0.5], "worker": 0, "misreport": 50})");
  EXPECT_TRUE(ended(run("replay lone.json", "declines-dear-shortfall", ""), 1, "earns 20 more"));
}

TEST_F(Verdicts, JobsThatAllFallShortProveNothing) {
  EXPECT_TRUE(ended(
      box.shell(
          "sed 's/if other != worker:/if True:/' '" TDUCB_SOURCE_DIR
          "/docs/examples/subject.py' > theirs.py\n"
          "tducb verify --subject 'python3 theirs.py' --quantities unit --demand 500 --cases 40"),
      3, "every job fell short"));
}

TEST_F(Verdicts, ASubjectThatNeverTradesIsInconclusive) {
  EXPECT_TRUE(ended(verify("idle", truthful + "--cases 40"), 3, "broken adapter"));
}

TEST_F(Verdicts, SharesThatIgnoreTheBidsPassWithAWarning) {
  EXPECT_TRUE(
      ended(verify("hires-all", truthful + "--cases 40"), 0, "Warning: No share ever moved"));
  EXPECT_TRUE(ended(verify("hires-all", truthful + "--cases 40 --strict --format json"), 1,
                    "shares-ignore-bids"));
}

TEST_F(Verdicts, AToleranceAsLargeAsTheStakeProvesNothing) {
  EXPECT_TRUE(ended(
      verify("137-workers", truthful + "--cases 30 --ceiling 1 --demand 1 --payment-tolerance 1"),
      3, "nothing could fail"));
}

TEST_F(Verdicts, FlawsAtSmallScalesAndAtOneSizeAreCaught) {
  for (const char* mode : {"small-demand", "small-ceiling"}) {
    const Finished found = verify(mode, truthful + "--fail-fast --workers 1..6 --cases 100");
    EXPECT_TRUE(ended(found, 1, "dsic is violated")) << mode;
    EXPECT_THAT(found.out, ::testing::Not(HasSubstr("it passes"))) << mode;
  }
  for (const char* mode : {"64-workers", "137-workers"}) {
    EXPECT_TRUE(ended(verify(mode, truthful + "--fail-fast"), 1, "dsic is violated")) << mode;
  }
}

TEST_F(Verdicts, HonestLotteriesPassInExpectation) {
  for (const char* mode : {"lottery", "random"}) {
    const Finished found = verify(mode, truthful + "--cases 40 --workers 1..8");
    EXPECT_TRUE(ended(found, 0, "Verdict: pass, in expectation.")) << mode;
    EXPECT_THAT(found.out, AllOf(HasSubstr("1e-6"), HasSubstr("smallest")));
  }
}

TEST_F(Verdicts, AJackpotThatCouldHideALargeGainIsInconclusive) {
  EXPECT_TRUE(ended(verify("jackpot", truthful + "--cases 40 --workers 1..8"), 3,
                    "could have been missed"));
}

TEST_F(Verdicts, RandomCheatsAreCaughtInExpectationAndReplay) {
  for (const std::string mode : {"noisy-pay-as-bid", "rare-cheat"}) {
    EXPECT_TRUE(ended(verify(mode, truthful + "--fail-fast --out " + mode), 1,
                      "Verdict: violation, in expectation."));
    EXPECT_TRUE(ended(run("replay " + mode + "/dsic.json", mode, ""), 1, "fresh draws"));
    EXPECT_EQ(run("replay " + mode + "/dsic.json", "coin-for-ties", "").status, 0);
  }
}

TEST_F(Verdicts, ASeededLotteryIsJudgedOnEveryDrawUnlessAskedOtherwise) {
  const std::string options =
      truthful + "--market procurement --workers 1..5 --cases 40 --fail-fast ";
  EXPECT_TRUE(ended(verify("seeded-lottery", options), 1, "--in-expectation"));
  EXPECT_TRUE(
      ended(verify("seeded-lottery", options + "--in-expectation"), 0, "pass, in expectation"));
}

TEST_F(Verdicts, TiesBrokenByACoinPass) {
  EXPECT_TRUE(ended(
      verify("coin-for-ties",
             "--properties dsic,ir,monotonicity --quantities unit --workers 1..20 --cases 300"),
      0, "pass"));
}

TEST_F(Verdicts, ASubjectWithAMemoryNeverPasses) {
  for (const char* mode : {"remembers-last", "remembers-mean", "remembers-most", "caches"}) {
    const Finished found = verify(mode, truthful + "--cases 200 --workers 1..9 --format json");
    ASSERT_TRUE(ended(found, 3, "depends on the question before")) << mode;
    const json memory = json::parse(found.out)["memory"];
    EXPECT_NE(memory["answer_after"], memory["answer_otherwise"]);
    EXPECT_TRUE(json::parse(memory["before"].get<std::string>()).contains("bids"));
  }
}

TEST_F(Verdicts, TheHeadlineSaysWhenASubjectOnlyDiffersFromTdUcb) {
  EXPECT_TRUE(ended(verify("reserve", "--cases 40 --workers 1..9"), 1,
                    "Verdict: violation, but no lie was found: the subject only differs from "
                    "TD-UCB. To check only truthfulness, give --properties dsic,ir"));
}

TEST_F(Verdicts, RoundingIsNamedWithTheOptionThatAllowsIt) {
  for (const auto& [mode, option] :
       {std::pair<std::string, std::string>{"float32", "--tolerance 0.000001"},
        {"cents", "--payment-tolerance 0.005"}}) {
    const std::string options = truthful + "--cases 60 --workers 1..9 ";
    const Finished found = verify(mode, options);
    EXPECT_TRUE(
        ended(found, 1,
              "Verdict: violation. The largest gain or error found is of the size of rounding"));
    EXPECT_THAT(found.out, HasSubstr(option + " allows it"));
    EXPECT_EQ(verify(mode, options + option).status, 0);
  }
  EXPECT_THAT(verify("small-demand", truthful + "--ceiling 100 --cases 100 --workers 1..9").out,
              AllOf(HasSubstr("The largest gain found"), Not(HasSubstr("rounding"))));
}

TEST_F(Verdicts, ALawThatWasCutShortDoesNotReadPass) {
  const json result =
      json::parse(box.shell("tducb verify --mechanism sw-greedy --fail-fast --format json").out);
  for (const json& law : result["properties"]) {
    EXPECT_EQ(law["verdict"], law["name"] == "dsic" ? "violation" : "inconclusive");
  }
}

TEST_F(Verdicts, QuestionsAreCountedOnceAndCarryNoNewField) {
  const std::string options =
      "--quantities unit --prices whole --ceiling 3 --demand 1 --workers 2 --cases 100 --format "
      "json";
  const json result = json::parse(verify("strict", options).out);
  EXPECT_EQ(result["verdict"], "pass");
  EXPECT_EQ(result["evidence"]["questions"], 16);
  EXPECT_EQ(box.shell("sort -u asked | wc -l").out, "16\n");
  EXPECT_EQ(json::parse(verify("strict", options + " --processes 2").out)["evidence"],
            result["evidence"]);
}

TEST_F(Verdicts, EveryFormatHasTheEvidenceTheRangesAndTheLawsLeftOut) {
  const std::string command = "tducb verify --cases 20 --workers 2..5 --properties dsic ";
  for (const char* format : {"", "--format junit", "--report page >/dev/null; cat page"}) {
    EXPECT_THAT(box.shell(command + format).out,
                AllOf(HasSubstr("distinct questions"), HasSubstr("Searched: bidders 2 to 5"),
                      HasSubstr("Not checked: ir, feasibility")));
  }
  const json result = json::parse(box.shell(command + "--format json").out);
  EXPECT_GT(result["evidence"]["moved"], 0);
  EXPECT_EQ(result["ranges"]["bidders"], json({"2", "5"}));
  EXPECT_EQ(result["unchecked"][0], "ir");
}

}  // namespace
}  // namespace tducb::testing
