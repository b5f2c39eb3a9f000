// tducb verify --market and --auctions: options, files and renderings. The laws themselves are
// tried on mechanisms in tests/python.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;

/// As --subject takes it.
std::string example(const std::string& market, const std::string& name) {
  return " \"python3 -m tducb '" TDUCB_SOURCE_DIR "/docs/examples/markets/" + market +
         ".py:" + name + "'\" ";
}

class Markets : public ::testing::Test {
 protected:
  void expect_refusal(const std::string& options, const std::string& cause) {
    EXPECT_TRUE(refused(box.shell("tducb verify " + options), cause)) << options;
  }

  /// The first request that a subject is sent for this file.
  json first_request(const std::string& contents, const std::string& options) {
    box.write("own", contents);
    const Finished run =
        box.shell("tducb verify --auctions own --subject 'head -1 > sent' " + options);
    EXPECT_EQ(run.status, 3) << run;
    json request = json::parse(box.read("sent"));
    request.erase("id");
    request.erase("seed");
    return request;
  }

  Sandbox box;
};

struct Textbook {
  std::string market;
  std::string honest;
  std::string flawed;
  std::string options;
  std::string words;
  std::string chart;
};

class TextbookFault : public Markets, public ::testing::WithParamInterface<Textbook> {};

TEST_P(TextbookFault, IsSavedReplayedMergedAndDrawn) {
  const Textbook& pair = GetParam();
  const std::string flawed = "tducb verify --market " + pair.market + ' ' + pair.options +
                             " --subject" + example(pair.market, pair.flawed);
  EXPECT_TRUE(ended(box.shell(flawed + "--format json --json whole.json --report page --out ."), 1,
                    pair.words));
  EXPECT_THAT(box.read("page"), AllOf(HasSubstr(pair.chart), HasSubstr("<svg")));
  const std::string file = pair.market == "rounds" ? "horizon-dsic.json" : "dsic.json";
  const json saved = json::parse(box.read(file));
  EXPECT_EQ(saved["version"], 2);
  EXPECT_EQ(saved["market"], pair.market);
  EXPECT_LE(saved["truth"]["bids"].size(), 3U);
  EXPECT_EQ(saved["truth"]["seed"], saved["lie"]["seed"]);
  EXPECT_EQ(saved["liars"].size(), 1U);
  EXPECT_TRUE(
      ended(box.shell("tducb replay " + file + " --subject" + example(pair.market, pair.flawed)), 1,
            saved["explanation"].get<std::string>()));
  EXPECT_EQ(
      box.shell("tducb replay " + file + " --subject" + example(pair.market, pair.honest)).status,
      0);
  EXPECT_THAT(box.shell("tducb merge whole.json --format junit").out,
              AllOf(HasSubstr("failures=\"1\""), HasSubstr(pair.words)));
  EXPECT_EQ(box.shell("tducb merge whole.json --format json").out,
            box.shell("sed 's/ \"file\": \"[^\"]*\",//' whole.json").out);
}

INSTANTIATE_TEST_SUITE_P(
    Each, TextbookFault,
    ::testing::Values(Textbook{"procurement", "vcg", "uniform_price", "--offers 1..3 --fail-fast",
                               "it is paid", "Merit order"},
                      Textbook{"sale", "second_price", "first_price",
                               "--quantities unit --fail-fast", "buyer 1 values it at",
                               "Demand at the true values"},
                      Textbook{"double", "mcafee", "midpoint", "--quantities unit --fail-fast",
                               "earns", "Supply and demand"},
                      Textbook{"budget", "proportional_share", "whole_budget", "--fail-fast",
                               "seller", "What the budget can buy"},
                      Textbook{"slots", "vcg", "gsp", "--fail-fast", "click", "true scores"},
                      Textbook{"bundles", "vcg", "greedy", "--offers 1..3 --fail-fast", "for item",
                               "Who wants which items"},
                      Textbook{"rounds", "Separated", "TdUcb", "--fail-fast --horizon 100", "jobs",
                               "truthful and lying"}),
    [](const auto& row) { return row.param.market; });

TEST_F(Markets, ShardsAndProcessesGiveTheSameResult) {
  const std::string command =
      "tducb verify --market slots --cases 24 --format json --subject" + example("slots", "gsp");
  const std::string whole = box.shell(command).out;
  EXPECT_EQ(box.shell(command + "--processes 2").out, whole);
  EXPECT_EQ(box.shell("for k in 1 2; do " + command +
                      "--shard $k/2 > $k.json; done; tducb merge 2.json 1.json --format json")
                .out,
            whole);
}

TEST_F(Markets, OptionsThatDoNotFitAreRefused) {
  const std::string any = " --subject cat";
  expect_refusal("--market barter", "procurement, sale");
  expect_refusal("--market sale", "no place in the market sale");
  expect_refusal("--market procurement --offers 2", "one offer from each worker");
  expect_refusal("--offers 2" + any, "--offers means nothing without --market");
  expect_refusal("--market sale --demand 3" + any, "--demand means nothing in the market sale");
  expect_refusal("--market slots --floor=-5" + any, "must not be negative");
  expect_refusal("--market sale --supply 3..1" + any, "--supply");
  expect_refusal("--market sale --properties budget" + any, "needs a budget");
  expect_refusal("--market sale --properties agreement" + any, "needs --against");
  expect_refusal("--market budget --properties false-names" + any, "choose their own quantities");
  expect_refusal("--market bundles --properties optimality --items 17" + any, "at most 16");
  expect_refusal("--market rounds --properties collusion" + any, "one auction");
  expect_refusal("--deadline 5" + any, "need --market rounds");
}

TEST_F(Markets, APlatformsConfigServesAnyMarket) {
  const std::string config =
      " --cases 3 --config '" TDUCB_SOURCE_DIR "/docs/examples/platform.toml'";
  EXPECT_EQ(box.shell("tducb verify" + config).status, 0);
  EXPECT_TRUE(ended(
      box.shell("tducb verify --market rounds --properties false-names --horizon 1 --workers 1" +
                config),
      1, "under 2 names"));
}

TEST_F(Markets, ADoctoredLieConvictsNobody) {
  const json saved =
      json::parse(read_file(TDUCB_SOURCE_DIR "/tests/formats/counterexample-2.json"));
  for (const auto& [place, value, cause] :
       {std::tuple<std::string, json, std::string>{"/lie/supply", 2, "only in the liars' offers"},
        {"/lie/capacities/0", 2, "not the kind of lie"},
        {"/truth/bids/0", 500, "outside the range"},
        {"/liars/0", 9, "liars[0]"},
        {"/market", "barter", "is not a market"}}) {
    json damaged = saved;
    damaged[json::json_pointer(place)] = value;
    box.write("c", damaged.dump());
    EXPECT_TRUE(refused(box.shell("tducb replay c --subject cat"), cause)) << place;
  }
}

TEST_F(Markets, StoredFilesOfRelease11OpenWhole) {
  const std::string formats = TDUCB_SOURCE_DIR "/tests/formats/";
  for (const auto& [file, subject] :
       {std::pair{"counterexample-2.json", example("sale", "first_price")},
        {"false-names-2.json", example("bundles", "vcg")},
        {"rounds-2.json", example("rounds", "TdUcb")}}) {
    const json stored = json::parse(read_file(formats + file));
    const json found = json::parse(
        box.shell(("tducb replay --format json '" + formats + file + "' --subject").append(subject))
            .out)["properties"][0]["counterexample"];
    for (const char* key : {"law", "market", "truth", "lie", "liars", "names"}) {
      EXPECT_EQ(found.value(key, json()), stored.value(key, json())) << file << ' ' << key;
    }
  }
  const json merged =
      json::parse(box.tducb({"merge", formats + "market-shard-1-of-2-1.json",
                             formats + "market-shard-2-of-2-1.json", "--format", "json"})
                      .out)
          .flatten();
  const json stored = json::parse(read_file(formats + "market-result-1.json")).flatten();
  for (const auto& [place, value] : stored.items()) {
    EXPECT_EQ(merged.at(place), value) << place;
  }
}

TEST_F(Markets, AStoredVerdictOutlivesTheThresholdsThatGaveIt) {
  json stored = json::parse(
      box.shell("tducb verify --properties ir --cases 5 --workers 2 --format json").out);
  // As from a release that let five cases pass, although the search was cut off.
  stored["evidence"]["cut_off"] = true;
  box.write("lenient.json", stored.dump());
  EXPECT_TRUE(ended(box.shell("tducb merge lenient.json"), 0, "Verdict: pass."));

  // As from one that asked for more than this one does.
  stored["evidence"]["cut_off"] = false;
  json& law = stored["properties"][0];
  law.update(
      {{"verdict", "inconclusive"}, {"doubt", "it needs 50"}, {"doubt_from_evidence", true}});
  box.write("strict.json", stored.dump());
  EXPECT_TRUE(ended(box.shell("tducb merge strict.json"), 3, "it needs 50"));

  law.erase("doubt");
  box.write("damaged.json", stored.dump());
  EXPECT_TRUE(refused(box.shell("tducb merge damaged.json"), "does not follow"));
}

TEST_F(Markets, TdUcbIsOpenToCollusionButNotToSplittingOrWithholding) {
  const std::string command = "tducb verify --cases 150 --workers 1..8 --properties ";
  EXPECT_TRUE(ended(box.shell(command + "collusion --out . --fail-fast"), 1, "together"));
  EXPECT_EQ(box.shell("tducb replay collusion.json").status, 1);
  EXPECT_TRUE(ended(box.shell(command + "withholding,false-names"), 0, "false-names"));
  EXPECT_TRUE(ended(box.shell(command + "withholding,false-names --mechanism uniform-price"), 1,
                    "withholding is violated"));
}

TEST_F(Markets, ABuiltInMechanismIsComparedWithAProgram) {
  const std::string command =
      "tducb verify --cases 40 --workers 1..9 --properties agreement --against ";
  EXPECT_EQ(
      box.shell(command + "\"python3 '" TDUCB_SOURCE_DIR "/docs/examples/subject.py'\"").status, 0);
  EXPECT_TRUE(ended(box.shell(command + example("procurement", "uniform_price") + "--out ."), 1,
                    "the other program gives"));
  EXPECT_TRUE(refused(box.shell("tducb replay agreement.json"), "--against"));
}

TEST_F(Markets, OwnAuctionsAreRankedByWhatALieWouldHaveEarned) {
  box.write("ledger.csv",
            "job,worker,bid,capacity,allocation,payment\n17,ann,10,1,1,20\n18,ann,5,2,2,10\n17,bob,"
            "20,1,1,20\n17,cyd,32,1,0,0\n18,bob,6,2,0,0\n");
  const json result =
      json::parse(box.shell("tducb verify --mechanism uniform-price --auctions ledger.csv --demand "
                            "2 --ceiling 100 --prices whole --format json")
                      .out);
  std::string ranking;
  for (const json& entry : result["gains"]) {
    ranking += entry["auction"].get<std::string>() + ' ' + entry["bidder"].get<std::string>() +
               ' ' + entry["gain"].get<std::string>() + "; ";
  }
  EXPECT_EQ(ranking, "17 ann 12; 17 bob 12; 18 ann 2; ");
  EXPECT_TRUE(ended(box.shell("tducb verify --auctions - --demand 2 --ceiling 100 < ledger.csv"), 0,
                    "no bidder was found to gain"));
}

TEST_F(Markets, OwnAuctionsReachTheSubjectWithTheirUnknownFields) {
  EXPECT_EQ(
      first_request("bidder;bid;capacity;side;zone;km\nann;30;1;Buy;007;1,5\nbob;5,5;2;sell;8;"
                    "\nann;40;3;buy;9;2\n",
                    "--market double --ceiling 50"),
      json::parse(
          R"({"floor": 0, "ceiling": 50, "bids": [40, 30, 5.5], "capacities": [3, 1, 2], "owners": [0, 0, 1],
                            "sides": ["buy", "buy", "sell"], "zone": ["9", "007", "8"], "km": [2, 1.5, null]})"));
  EXPECT_EQ(
      first_request("bid,weight,slots\n3,0.5,1 0.4\n2,1,\n", "--market slots --ceiling 5"),
      json::parse(
          R"({"floor": 0, "ceiling": 5, "bids": [3, 2], "capacities": [0.5, 1], "slots": [1, 0.4], "weights": [0.5, 1]})"));
  EXPECT_EQ(
      first_request("bid,bundle\n3,0 2\n2,\"[1]\"\n", "--market bundles --ceiling 5"),
      json::parse(
          R"({"items": 3, "floor": 0, "ceiling": 5, "bids": [3, 2], "capacities": [1, 1], "bundles": [[0, 2], [1]]})"));
  const std::string request =
      R"({"supply": 2, "floor": 1, "ceiling": 9, "bids": [3], "capacities": [1], "weights": {"a": [null, 0.10]}})";
  for (const std::string& contents :
       {"\xEF\xBB\xBF\r\n" + request + "\r\n", "[\n" + request + "\n]"}) {
    EXPECT_EQ(first_request(contents, "--market sale"), json::parse(request));
  }
}

TEST_F(Markets, ShrinkingKeepsEveryOfferBesideAnUnknownField) {
  box.write("own",
            R"({"supply": 1, "ceiling": 100, "bids": [31.5, 22, 7, 3], "zone": [1, 2, 3, 4]})");
  const json found = json::parse(
      box.shell("tducb verify --market sale --auctions own --cases 0 --format json --subject" +
                example("sale", "first_price"))
          .out)["properties"][0]["counterexample"];
  EXPECT_EQ(found["truth"]["bids"].size(), 4U);
  EXPECT_EQ(found["lie"]["zone"], json({1, 2, 3, 4}));
}

TEST_F(Markets, BadAuctionsAreRefusedWithTheirPlace) {
  for (const auto& [contents, options, cause] :
       {std::tuple{"worker,bid,capacity\nann,10,1\n", "", "own:2"},
        {"worker,bid,capacity\nann,10,1\nann,12,1\n", "--ceiling 99", "line 2"},
        {"bid,capacity\n100,1\n", "--ceiling 99", "own:2"},
        {"bid,side\n1,hold\n", "--ceiling 9 --market double", "neither buy nor sell"},
        {"bid,weight\n1,1\n", "--ceiling 9 --market budget", "the budget is missing"},
        {"bid,supply\n1,1\n2,3\n", "--ceiling 9 --market sale", "differs from line 2"},
        {"{\"ceiling\": 9, \"bids\": [1]}\n{\"ceiling\": 9, \"bids\": [1, 2], \"capacities\": [1]}",
         "", "own:2:1: there are 2 bids but 1 capacities"},
        {"{\"ceiling\": 9, \"bids\": [1, 2], \"owners\": [0, 0]}", "--market sale",
         "best price comes first"},
        {"{\"ceiling\": 9, \"bids\": [1]}\n\n{\"bids\": [1}", "", "own:3:"},
        {"", "--ceiling 9", "own"}}) {
    box.write("own", contents);
    expect_refusal(std::string("--subject cat --auctions own ") + options, cause);
  }
  box.write("own.jsonl", "// exported\n{\"bids\": [1]}\n");
  expect_refusal("--subject cat --auctions own.jsonl", "own.jsonl:1:1: not valid JSON");
}

}  // namespace
}  // namespace tducb::testing
