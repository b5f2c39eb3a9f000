// tducb verify --auctions: averages, additive bundles, and files too large to hold.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"
#include "io/record_groups.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

class GivenAuctions : public ::testing::Test {
 protected:
  static std::string program(const std::string& function) {
    return " --subject \"python3 -m tducb '" TDUCB_SOURCE_DIR "/docs/examples/markets/" + function +
           "'\" ";
  }

  json result_of(const std::string& options) {
    const Finished run = box.shell("tducb verify --format json " + options);
    EXPECT_LT(run.status, 2) << run;
    return json::parse(run.out);
  }

  /// Two values on a grid of n by n points of [0, 1]. The mean distance between them is
  /// (1 - 1/n^2) / 3, and that stands in for the 1/3 of uniform values.
  void write_grid(const std::string& pattern) {
    std::string lines;
    for (int a = 0; a < grid; ++a) {
      for (int b = 0; b < grid; ++b) {
        lines += fmt::format(fmt::runtime(pattern), (a + 0.5) / grid, (b + 0.5) / grid) + '\n';
      }
    }
    box.write("own", lines);
  }

  static constexpr int grid = 3;
  static constexpr double distance = (1 - 1.0 / (grid * grid)) / 3;
  const std::string as_given = "--auctions own --ceiling 1 --cases 0 ";
  Sandbox box;
};

TEST_F(GivenAuctions, HaveTheTextbookAverages) {
  write_grid(R"({{"bids": [{}, {}]}})");
  const std::string sale = as_given + "--market sale --quantities unit";
  const json first = result_of(sale + program("sale.py:first_price"))["averages"];
  EXPECT_NEAR(first["regret"], distance / 2, 1e-6);
  EXPECT_NEAR(first["payments"], 0.5 + distance / 2, 1e-12);
  EXPECT_NEAR(first["welfare"], 0.5 + distance / 2, 1e-12);
  EXPECT_NEAR(first["greatest_regret"], 2.0 / 3, 1e-6);
  // Half the distance has a variance of 11/648 over the 9 auctions, and t is 2.306.
  EXPECT_NEAR(first["regret_high"], distance / 2 + 2.306 * std::sqrt(11.0 / 648 / 9), 1e-4);
  EXPECT_NEAR(first["regret_low"], distance / 2 - 2.306 * std::sqrt(11.0 / 648 / 9), 1e-4);
  const json second = result_of(sale + program("sale.py:second_price"))["averages"];
  EXPECT_EQ(second["regret"], 0);
  EXPECT_NEAR(second["payments"], 0.5 - distance / 2, 1e-12);
}

TEST_F(GivenAuctions, HaveTheSameAveragesInEveryFormatHoweverTheyAreSplit) {
  box.write("own", "job,bid\n1,10\n1,30\n2,10\n2,20\n2,40\n3,50\n3,60\n");
  const std::string options =
      "--mechanism sw-greedy --auctions own --ceiling 100 --prices whole --cases 0 ";
  const json whole = result_of(options + "--report a.html");
  EXPECT_DOUBLE_EQ(whole["averages"]["regret"], 40.0 / 7);
  EXPECT_DOUBLE_EQ(whole["averages"]["welfare"], -70.0 / 3);
  EXPECT_EQ(result_of(options + "--processes 2")["averages"], whole["averages"]);
  const Finished merged = box.shell("for k in 1 2; do tducb verify " + options +
                                    "--shard $k/2 --json $k.json; done > /dev/null; tducb merge "
                                    "1.json 2.json --format junit --json all.json");
  EXPECT_EQ(json::parse(box.read("all.json"))["averages"], whole["averages"]);
  EXPECT_THAT(merged.out, HasSubstr("regret 5.714 for each bidder"));
  EXPECT_THAT(box.read("a.html"), HasSubstr("it is a lower bound"));
  // No lie was looked for, so a regret of 0 would be false.
  EXPECT_FALSE(result_of(options + "--properties ir")["averages"].contains("regret"));
}

TEST_F(GivenAuctions, AddUpTheGainsOnEachItemUnderAdditive) {
  write_grid(
      R"({{"bids": [{0}, {0}, {1}, {1}], "owners": [0, 0, 1, 1], "bundles": [[0], [1], [0], [1]]}})");
  const std::string first = program("bundles.py:first_prices");
  const json result = result_of(as_given + "--market bundles --additive --out ." + first);
  EXPECT_NEAR(result["averages"]["regret"], distance, 1e-6);
  EXPECT_EQ(json::parse(box.read("dsic.json"))["additive"], true);
}

TEST_F(GivenAuctions, StoredAveragesAndAdditiveCounterexamplesOpenWhole) {
  const std::string formats = TDUCB_SOURCE_DIR "/tests/formats/";
  const json stored = json::parse(read_file(formats + "averages-1.json"));
  const json merged =
      json::parse(box.tducb({"merge", formats + "averages-1.json", "--format", "json"}).out);
  for (const char* key : {"additive", "averages", "gains"}) {
    EXPECT_EQ(merged.at(key), stored.at(key)) << key;
  }
  EXPECT_TRUE(ended(box.shell("tducb replay --format json '" + formats + "additive-2.json'" +
                              program("bundles.py:first_prices")),
                    1, "\"additive\": true"));
}

TEST_F(GivenAuctions, ASecondPriceForEachItemPassesOnlyUnderAdditive) {
  const std::string options =
      "--market bundles --bidders 2..3 --items 2" + program("bundles.py:second_prices");
  EXPECT_EQ(
      result_of(options + "--additive --cases 6 --properties dsic,ir,limits,optimality")["verdict"],
      "pass");
  box.write("own", "worker,bid,bundle\nann,0.5,0\nann,0.9,1\nbob,0.1,0\n");
  EXPECT_EQ(result_of(options + as_given + "--properties limits")["verdict"], "violation");
}

TEST_F(GivenAuctions, ThatAreTooManyToHoldAreEachChecked) {
  // The first is large enough to fill the room, so the others are read as their cases come.
  std::string lines = R"({"bids": [5)";
  for (int offer = 1; offer < 20'000; ++offer) {
    lines += ", 9";
  }
  box.write("own", lines + "]}\n{\"bids\": [7, 8]}\n\n{\"bids\": [3]}");
  const std::string options =
      "--auctions own --ceiling 10 --cases 0 --properties limits --engine fast";
  const json result = result_of(options + " --processes 2");
  EXPECT_EQ(result["averages"]["auctions"], 3);
  EXPECT_DOUBLE_EQ(result["averages"]["payments"], 9);
  box.write("own", lines + "]}\n{\"bids\": [7, 8]}\n\n{\"bids\": [30]}");
  EXPECT_TRUE(refused(box.shell("tducb verify " + options), "own:4:"));
}

TEST_F(GivenAuctions, AreNotBuiltIfTheyCannotFitTheTime) {
  const Finished run =
      box.shell("(echo bid; seq 100001) | tducb verify --auctions - --ceiling 1e6 --seconds 1");
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.err, HasSubstr("too many offers to be checked within --seconds 1"));
}

TEST_F(GivenAuctions, NameABidderWhoIsThereTwiceForABuiltInMechanism) {
  const std::string command = "tducb verify --market procurement --ceiling 99 --auctions own";
  box.write("own", "job,worker,bid\n1,ann,10\n2,ann,10\n1,ann,12\n");
  EXPECT_TRUE(refused(box.shell(command),
                      "own:4: column 2 (worker): \"ann\" is in this job twice, on line 2"));
  box.write("own", "{\"bids\": [1]}\n{\"bids\": [1, 2, 3], \"owners\": [0, 1, 1]}\n");
  EXPECT_TRUE(refused(box.shell(command), "own:2:1: bidder 1 of the owners has several offers"));
}

TEST_F(GivenAuctions, InAWorkbookHaveNumbersThatDoNotObeyTheDecimalMark) {
  const Finished run = box.shell(
      "python3 " TDUCB_SOURCE_DIR
      "/tests/cli/workbooks.py; tducb verify --market slots --ceiling 9 "
      "--auctions cells.xlsx --sheet Reserves --decimal comma --subject 'head -1 > sent'");
  ASSERT_EQ(run.status, 3) << run;
  const json request = json::parse(box.read("sent"));
  EXPECT_EQ(request["slots"], json::parse("[0.5]"));
  EXPECT_EQ(request["reserve"], json::parse("[1.25, 2.5]"));
}

TEST(RecordGroups, KeepTheOrderOfTheFileThroughATemporaryOne) {
  constexpr int keys = 1000;
  const std::string filler(700, 'x');
  cli::Grouper grouper;
  for (int record = 0; record < 3 * keys; ++record) {
    grouper.add(std::to_string(keys - record % keys), std::to_string(record) + filler);
  }
  const cli::RecordGroups groups = std::move(grouper).finish();
  ASSERT_EQ(groups.size(), keys);
  for (int number = 0; number < keys; ++number) {
    cli::RecordFile::Cursor cursor = groups.group(number);
    for (int record = number; record < 3 * keys; record += keys) {
      ASSERT_EQ(cursor.next(), std::to_string(record) + filler);
    }
    ASSERT_FALSE(cursor.next());
  }
}

}  // namespace
}  // namespace tducb::testing
