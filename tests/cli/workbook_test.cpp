// Workbooks as programs and people write them. workbooks.py makes them.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "packed/references.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;

class Workbooks : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(sandbox.shell("python3 " TDUCB_SOURCE_DIR "/tests/cli/workbooks.py").status, 0);
  }

  Finished clear(const std::string& words) {
    return sandbox.shell("tducb clear --ceiling 100 --format csv " + words);
  }

  Sandbox sandbox;
};

TEST_F(Workbooks, OpenWhateverTheirPartsAreCalled) {
  EXPECT_TRUE(ended(clear("odd.xlsx"), 0, "Zoë\U0001f600,10,1,1,20\nb_x00EB_\ufffd,20,"));
  sandbox.write("ann.csv", "worker,bid\nann,10\n");
  EXPECT_THAT(clear("ann.csv --history odd.xlsx --sheet Days --time-unit hours --radius-factor 0 "
                    "--mjct-min 1")
                  .out,
              HasSubstr(",36,36,"));
}

TEST_F(Workbooks, PointToTheirOtherSheetsIfTheFirstHasNoTable) {
  EXPECT_TRUE(refused(clear("notes.xlsx"), "also has \"Offers\", and --sheet chooses one"));
}

constexpr std::string_view ann_wins = "ann,10,1,1,20\nbob,20,1,0,0\n";

TEST_F(Workbooks, TakeNoFormulaThatWasNeverWorkedOutForAValue) {
  for (const std::string sheet : {"Zero", "Name", "Array"}) {
    EXPECT_TRUE(refused(clear("uncalculated.xlsx --sheet " + sheet), "a formula with no saved"));
  }
  EXPECT_TRUE(ended(clear("uncalculated.xlsx --sheet Given"), 0, "cyd,50,"));
  EXPECT_TRUE(ended(clear("cells.xlsx --sheet Zero"), 0, "cyd,0,"));
  const std::string audit = "tducb audit cells.xlsx --ceiling 100 --sheet ";
  EXPECT_TRUE(refused(sandbox.shell(audit + "Unsaved"), ":3: column 7 (payment): \"=a formula"));
  EXPECT_TRUE(ended(sandbox.shell(audit + "Blank"), 0, "pass"));
  EXPECT_TRUE(ended(clear("cells.xlsx --sheet Twice"), 0, ann_wins));
}

TEST_F(Workbooks, FillMergedCellsAndWarnOfEmptyOnesUnderAFilter) {
  EXPECT_TRUE(ended(clear("cells.xlsx --sheet Merged --where lot=A --strict"), 0, ann_wins));
  EXPECT_TRUE(ended(clear("cells.xlsx --sheet Merged --where lot=B --strict"), 0, "cyd,5,1,1,6\n"));
  EXPECT_TRUE(ended(sandbox.shell("tducb audit cells.xlsx --ceiling 100 --sheet Index"), 0,
                    "1 job (2 rows)"));
  const Finished unmerged = clear("cells.xlsx --sheet Unmerged --where lot=A --strict");
  EXPECT_EQ(unmerged.status, 1);
  EXPECT_THAT(unmerged.err, HasSubstr(":3: column \"lot\" has no value"));
}

TEST_F(Workbooks, HaveNumbersThatNeitherObeyNorDecideTheDecimalMark) {
  const std::string run = "tducb clear cells.xlsx --sheet Marks --ceiling 2000 --format csv";
  EXPECT_TRUE(refused(sandbox.shell(run), "\"1.200\" is 1.200 with --decimal point and 1200"));
  EXPECT_TRUE(ended(sandbox.shell(run + " --decimal comma"), 0, "ann,9.505,1,1,11\nbob,1200,"));
  EXPECT_TRUE(ended(sandbox.shell(run + " --decimal point"), 0, "ann,9.505,1,0,0\nbob,1.2,"));
}

TEST_F(Workbooks, MarkASummaryByAFormulaOverItsOwnColumn) {
  EXPECT_TRUE(refused(clear("cells.xlsx --sheet Summary"), ":4: column 3: a formula over its own"));
  EXPECT_THAT(clear("cells.xlsx --sheet Summary --totals skip").out,
              ::testing::EndsWith(std::string(ann_wins)));
  const cli::Place c5{5, 3};
  for (const char* formula :
       {"SUM(C2:C4)", "ROUND(AVERAGE($C$2:$C$4),2)", "C2+C3+C4", "SUBTOTAL(109,Offers[bid])",
        "SUMPRODUCT(C2:C4,D2:D4)/SUM(D2:D4)", "MAX(C6:C99)", "_xlfn.STDEV.S(C2:C4)"}) {
    EXPECT_TRUE(cli::sums_own_column(formula, c5)) << formula;
  }
  for (const char* formula : {"C4", "C4+1", "MAX(C$1:C4)+1", "MIN(B5,10-SUM(C2:C4))", "MAX(B2:B4)",
                              "SUM(A5:B5)", "SUM(Other!C2:C4)", "INDEX(C2:C4,2)", "25*2", ""}) {
    EXPECT_FALSE(cli::sums_own_column(formula, c5)) << formula;
  }
}

TEST_F(Workbooks, WarnOfSeveralCurrenciesInFormatsOrInAColumn) {
  EXPECT_THAT(clear("cells.xlsx --sheet Currencies").err,
              HasSubstr(":3: this row has money in \"$\", and line 2 in \"€\""));
  EXPECT_TRUE(ended(clear("cells.xlsx --sheet Euros --strict"), 0, ann_wins));
  const std::string bids = "worker,bid,capacity,Currency\nann,€10,1,eur\nbob,20,1,";
  sandbox.write("one.csv", bids + "EUR\n");
  sandbox.write("two.csv", bids + "JPY\n");
  EXPECT_TRUE(ended(clear("one.csv --strict"), 0, ann_wins));
  EXPECT_TRUE(ended(clear("two.csv --strict"), 1, ann_wins));
}

TEST_F(Workbooks, CountAPaymentThatIsMergedOverABiddersStepsOnce) {
  const std::string audit = "tducb audit cells.xlsx --market procurement --demand 2 --strict ";
  const std::string program =
      "--ceiling 100 --subject \"python3 -c 'import tducb; "
      "tducb.serve(lambda bids: ([1, 1, 0], [20, 40, 0]))'\" ";
  EXPECT_TRUE(ended(sandbox.shell(audit + program + "--sheet Paid"), 0, "pass"));
  EXPECT_TRUE(ended(sandbox.shell(audit + "--sheet Half --format json"), 1,
                    "was paid 30 for what costs 60"));
  EXPECT_THAT(sandbox.shell(audit + "--sheet Half").err, HasSubstr("give --payments per-unit"));
  EXPECT_TRUE(ended(sandbox.shell(audit + "--sheet Paid --payments per-unit"), 0, "pass"));
  EXPECT_TRUE(refused(sandbox.shell(audit + "--sheet Shared"),
                      ":3: column 6 (allocation): the cell is merged over several offers"));
  EXPECT_THAT(sandbox.shell(audit + "--sheet Offered").err, HasSubstr(":3: a capacity is merged"));
  EXPECT_TRUE(ended(sandbox.shell("tducb audit cells.xlsx --sheet Sides --market double --strict"),
                    0, "pass"));
}

TEST_F(Workbooks, WarnOfAnAmountThatIsMergedOverSeveralBidders) {
  for (const std::string how : {"--market procurement", "--ceiling 100"}) {
    const Finished run = sandbox.shell("tducb audit cells.xlsx --demand 2 --sheet Both " + how);
    EXPECT_TRUE(ended(run, 0, "pass"));
    EXPECT_THAT(run.err, HasSubstr(":3: in the column \"payment\", \"50\" is merged over several"));
    EXPECT_THAT(run.err, ::testing::Not(HasSubstr("\"allocation\"")));
  }
}

TEST_F(Workbooks, ShowNoValueThatIsHiddenUnderAMergedCell) {
  EXPECT_TRUE(ended(sandbox.shell("tducb audit cells.xlsx --ceiling 100 --sheet Hidden --strict"),
                    0, "1 job (3 rows)"));
}

TEST_F(Workbooks, MarkARowOfTotalsByASumInAColumnThatIsNotRead) {
  EXPECT_TRUE(refused(clear("cells.xlsx --sheet Aside"), ":4: column 5: a formula over its own"));
  EXPECT_THAT(clear("cells.xlsx --sheet Aside --totals skip").out,
              ::testing::EndsWith(std::string(ann_wins)));
  EXPECT_TRUE(refused(
      sandbox.shell("tducb audit cells.xlsx --sheet Counted --market procurement --totals skip"),
      ":3: column 3 (job): the name is empty"));
}

TEST_F(Workbooks, WarnOfAnAmountThatIsMergedOverARowThatIsLeftOut) {
  for (const std::string how : {"--market procurement", "--ceiling 100"}) {
    const std::string audit = "tducb audit cells.xlsx --sheet Paid " + how;
    for (const char* kept : {" --where bid=20", " --where bid=40"}) {
      EXPECT_THAT(sandbox.shell(audit + kept).err,
                  HasSubstr(":3: in the column \"payment\", a cell is merged over rows of which"));
    }
    for (const char* harmless : {" --where bid=70", " --where bid=20 --payments per-unit"}) {
      EXPECT_THAT(sandbox.shell(audit + harmless).err, ::testing::Not(HasSubstr("merged")));
    }
  }
}

TEST_F(Workbooks, WarnWhereMergedRowsMayBeOneRecordOrTwo) {
  EXPECT_THAT(clear("cells.xlsx --sheet Tied").err, HasSubstr(":3: this row has only cells that"));
  EXPECT_THAT(clear("cells.xlsx --sheet TiedLast").err, HasSubstr(":4: this row has only cells"));
  EXPECT_THAT(sandbox
                  .shell("tducb verify --auctions cells.xlsx --sheet Tall --market sale --ceiling "
                         "60 --subject true --format json")
                  .out,
              HasSubstr(":3: this row is merged with the one above"));
}

}  // namespace
}  // namespace tducb::testing
