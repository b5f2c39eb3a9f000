// What a program is sent of the columns that no market knows.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

class OtherColumns : public ::testing::Test {
 protected:
  json sent(const std::string& table, const std::string& options = "--auctions -") {
    const Finished run = sandbox.shell(
        "tducb verify --market sale --quantities unit --ceiling 9 --format json "
        "--subject 'head -1 > sent' " +
            options,
        table);
    EXPECT_EQ(run.status, 3) << run;
    remarks = json::parse(run.out)["warnings"].dump();
    notes = json::parse(run.out).value("notes", json()).dump();
    return json::parse(sandbox.read("sent"));
  }

  /// The list that a column of these cells becomes.
  std::string list_of(const std::vector<std::string>& cells, const std::string& options = "",
                      char separator = ',') {
    std::string table = std::string("worker") + separator + "bid" + separator + "x\n";
    for (int row = 0; const std::string& cell : cells) {
      table += 'w' + std::to_string(++row) + separator + '1' + separator + '"' + cell + "\"\n";
    }
    return sent(table, "--auctions - " + options)["x"].dump();
  }

  Sandbox sandbox;
  std::string remarks;
  std::string notes;
};

TEST_F(OtherColumns, HaveNumbersInAllTheFormsOfKnownOnes) {
  EXPECT_EQ(list_of({"25", "NULL", "$25", "1,025.50", "", "1,200", "(3)", "NA"}),
            "[25,null,25,1025.5,null,1200,-3,null]");
  EXPECT_EQ(list_of({"1.200 €", "2,5"}, "--decimal comma", '\t'), "[1200,2.5]");
  EXPECT_EQ(list_of({"NULL", ""}), "[null,null]");
  EXPECT_EQ(list_of({"1.200"}), "[1.2]");
  EXPECT_THAT(remarks, ::testing::Not(HasSubstr("goes to the program")));
}

TEST_F(OtherColumns, HaveTruthValues) {
  EXPECT_EQ(list_of({"FALSE", "True", "NULL", "WAHR"}), "[false,true,null,true]");
  ASSERT_EQ(sandbox.shell("python3 " TDUCB_SOURCE_DIR "/tests/cli/workbooks.py").status, 0);
  EXPECT_EQ(sent("", "--auctions cells.xlsx --sheet Truths")["local"].dump(), "[false,true,null]");
}

TEST_F(OtherColumns, KeepTheirTexts) {
  for (const std::vector<std::string>& texts : {std::vector<std::string>{"EU", "NA", ""},
                                                {"NA", "NA"},
                                                {"007", "12"},
                                                {"1/2", "3/4"},
                                                {"100 200", "300 400"},
                                                {"yes", "no"},
                                                {"true", "maybe"},
                                                {"1e9999"},
                                                {"$1", "$2", "€3"}}) {
    EXPECT_EQ(list_of(texts), json(texts).dump());
  }
  EXPECT_THAT(remarks, HasSubstr("goes to the program as text, since \\\"€3"));
  EXPECT_EQ(list_of({"25", "30", "1 025"}), R"(["25","30","1 025"])");
  EXPECT_THAT(remarks, HasSubstr("is not written as its other numbers are"));
}

TEST_F(OtherColumns, KeepWhatMayBeAListOrACodeUntilAnOptionSettlesIt) {
  struct Open {
    std::vector<std::string> cells;
    std::string option;
    std::string numbers;
  };
  for (const auto& [cells, option, numbers] :
       {Open{{"1,2", "3"}, "--decimal comma", "[1.2,3]"},
        {{"101,102,103", "104"}, "--decimal point", "[101102103,104]"},
        {{"192.168.100.200"}, "--decimal comma", "[192168100200]"},
        {{"(1)", "2"}, "--decimal point", "[-1,2]"},
        {{"CHF1", "CHF2"}, "--decimal point", "[1,2]"}}) {
    EXPECT_EQ(list_of(cells), json(cells).dump());
    EXPECT_THAT(remarks, HasSubstr("may be a list or a code; if it is a number, give " + option));
    EXPECT_EQ(list_of(cells, option), numbers);
  }
  EXPECT_EQ(sent("bid,x\n1.5,\"101,102\"\n")["x"].dump(), R"(["101,102"])");
  EXPECT_EQ(sent("bid,x\n\"1,5\",\"1,2\"\n")["x"].dump(), "[1.2]");
  EXPECT_EQ(list_of({"(1)", "2.5"}), "[-1,2.5]");
  EXPECT_EQ(list_of({"0,5", "3"}, "", ';'), "[0.5,3]");
  EXPECT_THAT(notes, HasSubstr("if they are lists, give --decimal point"));
  EXPECT_EQ(list_of({"0,5", "3"}, "--decimal point", ';'), R"(["0,5","3"])");
}

TEST_F(OtherColumns, NameTheOptionWhereTheDecimalMarkIsOpen) {
  EXPECT_EQ(list_of({"1,025"}), R"(["1,025"])");
  EXPECT_THAT(remarks, HasSubstr("is 1025 with --decimal point and 1.025 with --decimal comma"));
  EXPECT_EQ(list_of({"1,025"}, "--decimal point"), "[1025]");
  EXPECT_EQ(list_of({"1,025"}, "--decimal comma"), "[1.025]");
  EXPECT_EQ(list_of({"1.025"}, "", ';'), "[1.025]");
  EXPECT_THAT(remarks, HasSubstr("is 1.025 with --decimal point and 1025 with --decimal comma"));
  EXPECT_EQ(list_of({"1.5", "2,5"}), R"(["1.5","2,5"])");
  EXPECT_THAT(remarks, HasSubstr("has another decimal mark"));
}

TEST_F(OtherColumns, GoByTheirPlainNamesToo) {
  const json request = sent("bid,Reserve,Lead time,Seed,Zone,ZONE\n1,2,3,4,5,6\n");
  for (const auto& [name, list] :
       {std::pair("Reserve", "[2]"), {"reserve", "[2]"}, {"lead_time", "[3]"}, {"Seed", "[4]"}}) {
    EXPECT_EQ(request.at(name).dump(), list);
  }
  EXPECT_FALSE(request.contains("zone"));
  EXPECT_FALSE(request.value("seed", json()).is_array());
}

TEST_F(OtherColumns, ThatAProgramFailsOnDrawNoAdviceToGiveAuctions) {
  for (const std::string body : {"1 / 0", "1 / 0 if bids != [1, 2] else ([0, 1], [0, 1])"}) {
    const Finished run = sandbox.shell(
        "tducb verify --market sale --ceiling 9 --cases 2 --auctions - --subject \"python3 -c "
        "'import tducb; tducb.serve(lambda bids: " +
            body + ")'\"",
        "bid,x\n1,a\n2,b\n");
    EXPECT_TRUE(ended(run, 3, "Next: "));
    EXPECT_THAT(run.out, ::testing::Not(HasSubstr("--auctions")));
  }
}

TEST_F(OtherColumns, NeverShareAName) {
  for (const std::string headings : {"ids,id", "id,ids"}) {
    EXPECT_TRUE(refused(sandbox.shell("tducb verify --auctions - --ceiling 9 --subject true",
                                      "bid," + headings + "\n1,2,3\n"),
                        "would both be sent as ids"));
  }
}

TEST_F(OtherColumns, ThatAreConvertedDrawANoteWithTheOptionToKeepThem) {
  const std::string table = "worker,bid,ok,fee,Reserve\nann,1,TRUE,$2,3\nbob,2,FALSE,NULL,\n";
  sent(table);
  EXPECT_THAT(notes, HasSubstr(R"(\"ok\" as true or false, \"fee\" as numbers, \"Reserve\" also )"
                               "under the name reserve; if it expects columns as they are written, "
                               "give --extra-columns literal"));
  const json request = sent(table, "--auctions - --extra-columns literal");
  EXPECT_EQ(json({request["ok"], request["fee"], request["Reserve"]}).dump(),
            R"([["TRUE","FALSE"],["$2","NULL"],[3,null]])");
  EXPECT_FALSE(request.contains("reserve"));
  EXPECT_EQ(notes + remarks, "null[]");
  sent("worker,bid,fee,town\nann,1,2.5,Rome\n");
  EXPECT_EQ(notes, "null");
}

TEST_F(OtherColumns, DrawThatNoteInAnAuditTooAndItIsNoWarning) {
  const std::string records =
      "worker,bid,capacity,allocation,payment,ok\nann,3,1,1,2,TRUE\nbob,2,1,0,0,FALSE\n";
  const auto audit = [&](const std::string& yes, const std::string& options) {
    return sandbox.shell(
        "tducb audit - --market sale --strict --subject \"python3 -c 'import tducb; "
        "tducb.serve(lambda ok: ([1, 0], [2 * (ok[0] == " +
            yes + "), 0]))'\" " + options,
        records);
  };
  EXPECT_TRUE(ended(audit("True", ""), 0, "--extra-columns"));
  EXPECT_TRUE(ended(audit(R"(\"TRUE\")", "--extra-columns literal"), 0, "pass"));
}

}  // namespace
}  // namespace tducb::testing
