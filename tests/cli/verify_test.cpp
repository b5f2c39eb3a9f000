// tducb verify, replay and merge, on the built-in mechanisms.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string formats = TDUCB_SOURCE_DIR "/tests/formats/";
const std::string flawed = "tducb verify --mechanism uniform-price --cases 24 --workers 2..9 ";

class Verify : public ::testing::Test {
 protected:
  void expect_refusal(const std::string& script, const std::string& cause) {
    EXPECT_TRUE(refused(box.shell(script), cause)) << script;
  }

  void make_shards() {
    ASSERT_EQ(box.shell("for k in 1 2 3; do " + flawed +
                        "--format json --shard $k/3 > $k.json; [ $? = 1 ] || exit 9; done")
                  .status,
              0);
  }

  Sandbox box;
};

TEST_F(Verify, APassCountsItsChecksAndSaysWhatItLeavesOut) {
  const Finished run = box.tducb({"verify", "--cases", "20", "--verbose"});
  EXPECT_EQ(run.status, 0) << run;
  EXPECT_THAT(run.out, AllOf(HasSubstr("no violation in "), HasSubstr("per job; --horizon"),
                             HasSubstr("shortfall ("), Not(HasSubstr("\x1b"))));
}

TEST_F(Verify, JsonFollowsTheContract) {
  const json result = json::parse(box.shell(flawed + "--seed 5 --format json").out);
  EXPECT_EQ(result["version"], 1);
  EXPECT_EQ(result["verdict"], "violation");
  EXPECT_EQ(result["seed"], 5);
  const json& dsic = result["properties"][0];
  EXPECT_EQ(dsic["name"], "dsic");
  EXPECT_EQ(dsic["cases"], 24);
  EXPECT_EQ(dsic["counterexample"]["bids"].size(), 2U);
  EXPECT_TRUE(dsic["counterexample"]["worker"].is_number());
  for (const char* key : {"demand", "floor", "ceiling", "misreport", "gain"}) {
    EXPECT_TRUE(dsic["counterexample"][key].is_string()) << key;
  }
}

TEST_F(Verify, NoCasesIsInconclusive) {
  EXPECT_EQ(box.tducb({"verify", "--cases", "0"}).status, 3);
  EXPECT_THAT(box.tducb({"verify", "--cases", "0", "--format", "junit"}).out, HasSubstr("<error"));
}

TEST_F(Verify, BadUsageIsRefusedByName) {
  expect_refusal("tducb verify --properties dsic,fairness", "\"fairness\" is not one of dsic");
  expect_refusal("tducb verify --properties horizon-dsic", "needs --horizon");
  expect_refusal("tducb verify --workers 5..2", "--workers");
  expect_refusal("tducb verify --shard 3/2", "--shard");
  expect_refusal("tducb verify --tolerance 1", "nothing could fail");
  expect_refusal("tducb verify --floor 5 --ceiling 4", "floor");
  expect_refusal("tducb verify --subject cat --mechanism td-ucb", "cannot be used with");
  expect_refusal("tducb verify --subject cat --horizon 5", "only to a built-in mechanism");
  expect_refusal("touch file; tducb verify --out file/below", "--out");
  expect_refusal("tducb verify --ceiling 1e300 --processes 2", "ceiling");
}

TEST_F(Verify, ASavedCounterexampleFailsUntilTheMechanismIsMended) {
  EXPECT_THAT(box.shell(flawed + "--out found").out, HasSubstr("tducb replay found/dsic.json"));
  EXPECT_EQ(box.shell("tducb replay found/dsic.json").status, 1);
  EXPECT_EQ(box.shell("tducb replay found/dsic.json --mechanism td-ucb --engine both").status, 0);
  EXPECT_EQ(box.shell(flawed + "--format json | tducb replay -").status, 1);
}

TEST_F(Verify, SavingNeverReplacesAnotherCounterexample) {
  const Finished run = box.shell(flawed + "--out . >&2; " + flawed + "--out . >&2; " + flawed +
                                 "--out . --engine fast >&2; LC_ALL=C ls");
  EXPECT_EQ(run.out, "dsic-2.json\ndsic.json\n");
}

TEST_F(Verify, ADamagedCounterexampleIsRefusedWithItsPlace) {
  const auto damaged = [&](const std::string& edit, const std::string& cause) {
    expect_refusal("sed '" + edit + "' '" + formats + "counterexample-1.json' >c; tducb replay c",
                   cause);
  };
  damaged("s/\"version\": 1/\"version\": 3/",
          "c:2:14: version: this release reads versions 1 and 2");
  damaged("s/\"worker\": ./\"worker\": 7/", "worker: must be a whole number from 0 to ");
  damaged("s/\"misreport\": \"/&99/", "misreport: is outside the range");
  damaged("s/\"demand\": \"/&x/", "is not a number");
  damaged("/\"ceiling\"/d", "\"ceiling\" is missing");
  damaged("/\"floor\"/p", "appears twice");
  damaged("9q", "not valid JSON");
}

TEST_F(Verify, AScenarioWithAnyFieldMissingIsRefusedByName) {
  const json stored = json::parse(read_file(formats + "history-1.json"));
  for (const auto& [key, value] : stored["scenario"].items()) {
    json damaged = stored;
    damaged["scenario"].erase(key);
    box.write("damaged.json", damaged.dump());
    expect_refusal("tducb replay damaged.json", '"' + key + "\" is missing");
  }
}

TEST_F(Verify, AnySplitGivesTheSameResult) {
  const std::string whole = box.shell(flawed + "--format json").out;
  EXPECT_EQ(box.shell(flawed + "--format json --processes 3").out, whole);
  make_shards();
  const Finished merged = box.shell("tducb merge 3.json 1.json 2.json --format json");
  EXPECT_EQ(merged.status, 1);
  EXPECT_EQ(merged.out, whole);
}

TEST_F(Verify, MergeRefusesMissingRepeatedAndMismatchedShards) {
  make_shards();
  expect_refusal("tducb merge 1.json 3.json", "1 shard missing: 2/3");
  expect_refusal("tducb merge 1.json 2.json 3.json 2.json", "shard 2/3 is repeated");
  for (const auto& [options, aspect] : {std::pair{"--seed 2", "seed"},
                                        {"--engine exact", "engine"},
                                        {"--prices whole", "auctions"},
                                        {"--properties ir", "laws"}}) {
    expect_refusal(flawed + options + " --format json --shard 3/3 >x; tducb merge 1.json 2.json x",
                   aspect);
  }
  expect_refusal("sed 's/^  \"cases\": 8/  \"cases\": 7/' 3.json >x; tducb merge 1.json 2.json x",
                 "should have 8 cases");
  expect_refusal("sed 's/\"counterexample\"/\"lost\"/' 3.json >x; tducb merge 1.json 2.json x",
                 "does not follow");
  expect_refusal(": >x; tducb merge 1.json 2.json x", "x:1:1: not valid JSON");
}

TEST_F(Verify, StoredFilesOfVersionOneOpenWhole) {
  for (const char* file : {"counterexample-1.json", "history-1.json", "horizon-1.json"}) {
    const Finished run = box.tducb({"replay", formats + file, "--format", "json"});
    ASSERT_EQ(run.status, 1) << run;
    const json stored = json::parse(read_file(formats + file));
    const json found = json::parse(run.out)["properties"][0]["counterexample"];
    for (const char* key :
         {"law", "bids", "capacities", "misreport", "gain", "amount", "scenario"}) {
      EXPECT_EQ(found.value(key, json()), stored.value(key, json())) << file << ' ' << key;
    }
  }
  const Finished merged = box.tducb({"merge", formats + "shard-1-of-2-1.json",
                                     formats + "shard-2-of-2-1.json", "--format", "json"});
  const json stored = json::parse(read_file(formats + "result-1.json")).flatten();
  const json result = json::parse(merged.out).flatten();
  for (const auto& [place, value] : stored.items()) {
    EXPECT_EQ(result.at(place), value) << place;
  }
}

TEST_F(Verify, JunitMarksTheViolatedLaw) {
  EXPECT_THAT(box.shell(flawed + "--format junit").out,
              AllOf(HasSubstr("failures=\"1\""), HasSubstr("name=\"dsic\""), HasSubstr("earns")));
}

TEST_F(Verify, TheReportShowsVerdictWitnessAndPicturesInABrowser) {
  ASSERT_EQ(box.shell(flawed + "--horizon 400 --report r.html").status, 1);
  const std::string page = box.dom("r.html");
  EXPECT_LT(page.find("Violation of dsic"), page.find("<table"));
  EXPECT_THAT(page, AllOf(HasSubstr("truthful bid"), HasSubstr("Merit order"),
                          HasSubstr("truthful and lying"), HasSubstr("--mechanism uniform-price"),
                          HasSubstr("Seed"), Not(HasSubstr("<script"))));
}

}  // namespace
}  // namespace tducb::testing
