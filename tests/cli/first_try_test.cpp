// A newcomer's program, as a process of its own, with few options or none. They are in auctions.py.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

class FirstTry : public ::testing::Test {
 protected:
  Finished verify(const std::string& auction, const std::string& options) {
    return box.shell("tducb verify --subject \"python3 '" TDUCB_SOURCE_DIR
                     "/tests/cli/auctions.py' " +
                     auction + "\" " + options);
  }

  json result(const std::string& auction, const std::string& options) {
    return json::parse(verify(auction, options + " --format json").out);
  }

  /// Checks a function of one of the manual's examples.
  Finished example(const std::string& function, const std::string& options) {
    return box.shell("export PYTHONDONTWRITEBYTECODE=1 PYTHONPATH='" TDUCB_SOURCE_DIR
                     "/cli/python:" TDUCB_SOURCE_DIR
                     "/docs/examples/markets'\n"
                     "cp '" TDUCB_SOURCE_DIR
                     "/docs/examples/markets/double.py' .\n"
                     "tducb verify --subject 'python3 -m tducb " +
                     function + "' " + options);
  }

  static std::string as_options(const json& words) {
    std::string text;
    for (const std::string word : words) {
      text += ' ' + word;
    }
    return text;
  }

  const std::string sale = "--market sale --cases 25 ";
  Sandbox box;
};

TEST_F(FirstTry, ACrashIsShrunkAndItsRemedyLeadsToNoOther) {
  const json first = result("needs_two", sale);
  EXPECT_EQ(first["verdict"], "violation");
  EXPECT_EQ(first["remedy"], json({"--quantities", "unit", "--bidders", "2..130"}));
  EXPECT_THAT(first["failure"]["stderr"], HasSubstr("IndexError"));
  EXPECT_EQ(json::parse(first["failure"]["request"].get<std::string>())["bids"], json({10}));
  const json second = result("needs_two", sale + as_options(first["remedy"]));
  EXPECT_EQ(second["verdict"], "pass");
  EXPECT_FALSE(second.contains("remedy"));
}

TEST_F(FirstTry, AResultLeadsWithWhatWasFoundAndWhatToDo) {
  const Finished run = verify("one_item", sale + "--report page");
  EXPECT_THAT(run.out,
              AllOf(StartsWith("Found: a violation of limits.\nNext: This looks like an auction of "
                               "single units. With --quantities unit, it passes.\n"),
                    HasSubstr("Prices are for each unit; payments are in all."),
                    Not(HasSubstr("Kinds of auction"))));
  EXPECT_THAT(box.read("page"), AllOf(HasSubstr("With --quantities unit, it passes."),
                                      HasSubstr("Kinds of auction")));
}

TEST_F(FirstTry, AGainRestsOnAnOutcomeThatCouldHappen) {
  const Finished run = example("double.py:midpoint", "--market double --cases 10");
  EXPECT_TRUE(ended(run, 1, "With --quantities unit, dsic is still violated."));
  EXPECT_THAT(run.out, AllOf(Not(::testing::ContainsRegex("[0-9]{3}% of the stake")),
                             Not(HasSubstr("could not happen"))));
}

TEST_F(FirstTry, AFitGivesTheSameVerdictAsOptionsAndOnEachShard) {
  const json whole = result("needs_two", sale + "--fit");
  EXPECT_EQ(whole["headline"],
            "pass. Fitted with --quantities unit --scales ordinary --skip-errors.");
  EXPECT_EQ(result("needs_two", sale + as_options(whole["fitted"]))["properties"],
            whole["properties"]);
  verify("needs_two", sale + "--fit --shard 1/2 --json 1");
  verify("needs_two", sale + "--fit --shard 2/2 --json 2");
  const json merged = json::parse(box.shell("tducb merge 1 2 --format json").out);
  EXPECT_EQ(merged["headline"], whole["headline"]);
  EXPECT_EQ(merged["properties"], whole["properties"]);
}

TEST_F(FirstTry, AFitNeedsASubjectAndKeepsWhatWasSpeltOut) {
  EXPECT_TRUE(refused(box.shell("tducb verify --fit"), "needs --subject"));
  EXPECT_TRUE(refused(verify("one_item", sale + "--contested --bidders 1"),
                      "--contested leaves no auction"));
  EXPECT_TRUE(ended(verify("one_item", sale + "--fit --quantities any"), 1, "limits is violated"));
}

TEST_F(FirstTry, SkipsAreCountedAndMayNotBeMost) {
  const json skips = result("skips_lone", sale + "--quantities unit");
  EXPECT_EQ(skips["verdict"], "pass");
  EXPECT_GT(skips["skipped"], 0);
  EXPECT_THAT(skips["skips"]["cause"], HasSubstr("it takes two"));
  EXPECT_TRUE(ended(verify("skips_lone", sale + "--quantities unit --bidders 1"), 3,
                    "most requests were skipped"));
}

TEST_F(FirstTry, AHangInACrowdGetsFewerBidders) {
  const json found = result("hangs_in_a_crowd", sale + "--quantities unit --timeout 4");
  EXPECT_EQ(found["verdict"], "inconclusive");
  EXPECT_EQ(found["remedy"], json({"--bidders", "1..7"}));
  EXPECT_LE(json::parse(found["failure"]["request"].get<std::string>())["bids"].size(), 13U);
}

TEST_F(FirstTry, AFindingIsToldWhenItIsMade) {
  EXPECT_THAT(verify("one_item", sale + "--progress --processes 2").err,
              ::testing::ContainsRegex("tducb: found: limits is violated: buyer"));
  EXPECT_EQ(verify("one_item", sale + "--quantities unit").err, "");
}

TEST_F(FirstTry, AListThatIsSharedBetweenCallsIsNamedInTheFirstCases) {
  const json found = result("shared_list", "--market slots");
  EXPECT_THAT(found["headline"],
              HasSubstr("inconclusive: the subject's answer depends on the question before"));
  EXPECT_LT(found["cases"], 3);
}

TEST_F(FirstTry, AFixedRadiusIsSaidToAgreeAtThePapers) {
  box.write(
      "fixed.py",
      "import rounds\nclass Fixed(rounds.TdUcb):\n"
      "    def __init__(self, terms):\n        super().__init__({**terms, 'radius_factor': 4})\n");
  EXPECT_TRUE(ended(
      example("fixed.py:Fixed", "--market rounds --properties learner-agreement --cases 3"), 1,
      "It agrees at the paper's radius, and does not follow the term radius_factor. With "
      "--radius-factor 4, it passes."));
}

TEST_F(FirstTry, StoredRemediesFitsAndStretchesOpenWhole) {
  for (const std::string name :
       {"remedy", "fitted", "stretches", "set-aside", "proof", "unfinished", "notes"}) {
    const std::string file = TDUCB_SOURCE_DIR "/tests/formats/" + name + "-result-1.json";
    const json merged = json::parse(box.tducb({"merge", file, "--format", "json"}).out).flatten();
    const json stored = json::parse(read_file(file)).flatten();
    // A later release may word its sentences otherwise, and add fields.
    const auto is_worded = ::testing::Matches(
        ::testing::MatchesRegex("/(headline|scope/.*|properties/[0-9]+/(summary|size))"));
    for (const auto& [place, value] : stored.items()) {
      EXPECT_TRUE(is_worded(place) || merged.value(place, json()) == value) << name << place;
    }
  }
  EXPECT_THAT(box.tducb({"merge", TDUCB_SOURCE_DIR "/tests/formats/stretches-result-1.json"}).out,
              AllOf(HasSubstr("The jobs that matter"), HasSubstr("equal runs"),
                    Not(HasSubstr("deadline"))));
}

TEST_F(FirstTry, ThePageWordsPessimismAsTheLawThatRan) {
  EXPECT_THAT(box.shell("tducb verify --cases 3 --report page >/dev/null; cat page").out,
              AllOf(HasSubstr("bracket its true means"),
                    Not(HasSubstr("as often as the learner promises"))));
  EXPECT_THAT(box.shell("tducb verify --cases 3 --properties pessimism").out,
              HasSubstr("Evidence: 3 distinct questions, 3 runs of jobs."));
}

}  // namespace
}  // namespace tducb::testing
