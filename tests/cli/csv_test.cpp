// Each way of saving a file gives the clean file's values, or a message that names the cause.
#include <gmock/gmock.h>

#include <array>

#include "tables/names.hpp"
#include "tables/reader.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using ::testing::HasSubstr;
using namespace std::string_literals;

constexpr auto columns = std::to_array<Column>({{"worker", Content::name, true},
                                                {"bid", Content::money, true},
                                                {"capacity", Content::number, true}});

/// "name bid capacity;" for each row, or else the error.
std::string read(std::string_view bytes, const CsvSettings& settings = {}) {
  OpenFile file = temporary_file();
  file.write(bytes);
  file.seek(0);
  Input input(std::move(file));
  try {
    CsvReader csv(input, columns, settings);
    std::string values;
    while (csv.next()) {
      values += csv.name(0) + ' ';
      values += exact_text(csv.number(1)) + ' ';
      values += exact_text(csv.number(2)) + ';';
    }
    return values;
  } catch (const Error& error) {
    return std::string(error.what()).substr(input.name().size());
  }
}

std::string encoded(std::string_view text, const std::string& encoding) {
  std::string bytes;
  Converter("UTF-8", encoding).convert(text, bytes);
  return bytes;
}

constexpr std::string_view clean = "worker,bid,capacity\nZoë,10.5,3922\nb,1200,0.125\n";
constexpr std::string_view values = "Zoë 10.5 3922;b 1200 0.125;";

TEST(Csv, ReadsEveryDialectAlike) {
  const std::string marked = "\ufeff"s.append(clean);
  for (const std::string& file : {
           std::string(clean),
           marked,
           encoded(marked, "UTF-16LE"),
           encoded(marked, "UTF-16BE"),
           encoded(marked, "UTF-32LE"),
           encoded(clean, "UTF-16LE"),
           encoded(clean, "WINDOWS-1252"),
           replaced(clean, "\n", "\r\n"),
           replaced(clean, "\n", "\r"),
           replaced(clean, "\n", ",\n"),
           replaced(clean, "\n", "\n,,\n \n"),
           replaced(clean, ",", "\t"),
           replaced(clean, ",", " , "),
           replaced(clean, "3922", "3922,"),
           replaced(clean, "ë", "e\u0308"),
           "Offers, 5\" pipes\nExported;2024\n\n"s.append(clean),
           "```csv\n"s.append(clean) + "```\n",
           replaced(clean, "10.5", "１０．５"),
           "sep=;\n" + replaced(clean, ",", ";"),
           "CAPACITY,Note,Bid , Worker\n3922,\"two\nlines\",10.5,Zoë\n1/8,,1.2e3,b"s,
           "worker;bid;capacity\nZoë;10,50 €;3.922,0\nb;1.200 €;0,125\n"s,
           "worker;bid;capacity\nZoë;10,5;3\u00a0922\nb;1 200,00;1,25E-1\n"s,
           "worker,bid,capacity\n\"Zoë\",$10.50,\"3,922\"\nb,\"$1,200.00\",.125\n"s,
           "worker,bid,capacity\nZoë,\"10,5\",3.922\nb,1200,\"0,125\"\n"s,
           "worker|bid|capacity\nZoë|CHF 10.5|3'922\nb|CHF 1'200|0.125\n"s,
       }) {
    EXPECT_EQ(read(file), values) << file;
  }
}

TEST(Csv, TakesTheDecimalMarkFromLaterRows) {
  EXPECT_EQ(read("worker;bid;capacity\na;1.250;1\nb;2;0,5\n"), "a 1250 1;b 2 0.5;");
  EXPECT_EQ(read("worker;bid;capacity\na;1.250;1\nb;2;0.5\n"), "a 1.25 1;b 2 0.5;");
  EXPECT_EQ(read("worker,bid,capacity\na,1.250,1\n"), "a 1.25 1;");
}

TEST(Csv, AsksWhereANumberIsTrulyAmbiguous) {
  const std::string_view file = "worker;bid;capacity\na;1,250;1\n";
  EXPECT_THAT(read(file), HasSubstr(":2: column 2 (bid): \"1,250\" is 1250 with --decimal point"));
  EXPECT_EQ(read(file, {.decimal_mark = '.'}), "a 1250 1;");
  EXPECT_EQ(read(file, {.decimal_mark = ','}), "a 1.25 1;");
  EXPECT_THAT(read("worker;bid;capacity\na;1,5;1\nb;2.5;1\n"),
              HasSubstr(":3: column 2 (bid): \"2.5\" needs a decimal point"));
}

TEST(Csv, ReadsAccountingNumbers) {
  EXPECT_EQ(read("worker;bid;capacity\na;($5.50);\u22121\nb; $ - ;1,23,456.5\nc;-$2;+1\n"),
            "a -5.5 -1;b 0 123456.5;c -2 1;");
}

TEST(Csv, RefusesWhatOnlyLooksLikeANumber) {
  for (const char* cell : {"NaN", "inf", "#DIV/0!", "1.2.3", "1,23,4", "12 34", "1/2/2024", "0x10",
                           "--1", "1e", "60%", "5k", "-", ".", "1/0", "1e9999", "0,123,456", ""}) {
    EXPECT_THAT(read("worker;bid;capacity\na;"s + cell + ";1\n"), HasSubstr(":2: column 2 (bid): "))
        << cell;
  }
  EXPECT_THAT(read("worker;bid;capacity\na;$1;1\nb;£1;1\n"), HasSubstr("use one currency"));
}

TEST(Csv, RefusesRowsWhoseFieldsMayHaveShifted) {
  EXPECT_THAT(read("worker,bid,capacity\na,10,5,3\n"), HasSubstr(":2: the row has 4 fields"));
  EXPECT_THAT(read("worker,bid,capacity,\na,10,5,3\n"), HasSubstr(":2: the row has 4 fields"));
  EXPECT_THAT(read("worker,bid,capacity,note\na,1,1,\nb,10,5,3,\n"),
              HasSubstr(":3: the row has 5"));
  EXPECT_THAT(read("worker,bid,capacity,age\na,1,30\n"), HasSubstr(":2: the row has 3 fields"));
  EXPECT_THAT(read("worker,bid,capacity\n\"a,1,1\nb,2,2\n"), HasSubstr(":2: column 1: a quote"));
  EXPECT_THAT(read("worker,bid,capacity\na,\"1\"0,1\n"), HasSubstr(":2: column 2: a stray quote"));
  EXPECT_THAT(read("worker,bid,capacity\na,1\"0,1\n"), HasSubstr(":2: column 2 (bid): "));
}

TEST(Csv, DropsNoRowSilently) {
  EXPECT_THAT(read("a,1,1\nworker,bid,capacity\nb,2,2\n"), HasSubstr(":1: this looks like data"));
  const std::string_view file = "worker,bid,capacity\na,1,1\nTotal,1,1\n\n";
  EXPECT_THAT(read(file), HasSubstr(":3: column 1: \"Total\" looks like a row of totals"));
  EXPECT_EQ(read(file, {.totals = Totals::skip}), "a 1 1;");
  EXPECT_EQ(read(file, {.totals = Totals::keep}), "a 1 1;Total 1 1;");
}

TEST(Csv, NamesTheOptionForAnotherHeader) {
  const std::string_view file = "worker,Bid (EUR),capacity\na,1,2\n";
  EXPECT_THAT(read(file), HasSubstr("--column bid=\"Bid (EUR)\""));
  EXPECT_EQ(read(file, {.headers = {{"bid", "bid (eur)"}}}), "a 1 2;");
  EXPECT_THAT(read("worker,bid,Bid,capacity\n"), HasSubstr("columns 2 and 3 are both named"));
}

TEST(Csv, ReadsAHeadingThatIsBrokenOverLines) {
  const std::string_view file = "worker,\"Bid \r\n(EUR)\",capacity\r\na,1,2\r\n";
  EXPECT_THAT(read(file), HasSubstr("--column bid=\"Bid (EUR)\""));
  EXPECT_EQ(read(file, {.headers = {{"bid", "Bid (EUR)"}}}), "a 1 2;");
}

TEST(Csv, ChoosesAColumnByItsPlace) {
  const std::string_view twice = "worker,bid,bid,capacity\na,1,2,3\n";
  EXPECT_THAT(read(twice), HasSubstr("as in --column bid=2"));
  EXPECT_EQ(read(twice, {.headers = {{"bid", "2"}}}), "a 1 3;");
  EXPECT_EQ(read(twice, {.headers = {{"bid", "#3"}}}), "a 2 3;");
  const CsvSettings places{.headers = {{"worker", "1"}, {"bid", "2"}, {"capacity", "3"}}};
  for (const char* file : {"a,3,2\nb,1,1\n", "a;3;2;\nb;1;1;late\n", "Offers\na,3,2\nb,1,1\n",
                           "Name,Price,MW\na,3,2\nb,1,1\n"}) {
    EXPECT_EQ(read(file, places), "a 3 2;b 1 1;") << file;
  }
  EXPECT_THAT(read("a,3,2\nb,1,1\n"), HasSubstr("or by its place"));
  EXPECT_THAT(read("a,x,2\nb,1,1\n", places), HasSubstr(":1: column 2 (#2): \"x\" is not"));
  // A heading that is a number comes before a place.
  EXPECT_EQ(read("0,1,2\na,3,2\n", {.headers = {{"worker", "0"}, {"bid", "1"}, {"capacity", "2"}}}),
            "a 3 2;");
  EXPECT_EQ(read("worker,capacity,1\na,2,3\n", {.headers = {{"bid", "1"}}}), "a 3 2;");
}

TEST(Csv, DoesNotTakeOtherCodePagesForWindows1252) {
  const std::string file = encoded("worker,bid,capacity\na,1,1\nИван,2,2\n", "WINDOWS-1251");
  EXPECT_THAT(read(file), HasSubstr(":3: byte"));
  EXPECT_EQ(read(file, {.encoding = "windows-1251"}), "a 1 1;Иван 2 2;");
  EXPECT_THAT(read("worker,bid,capacity\né,1,1\n\xe9,2,2\n"), HasSubstr(":3: byte 0xe9"));
  EXPECT_THAT(read("worker,bid,capacity\n\xe9,1,1\né,2,2\n"), HasSubstr(":3: byte 0xc3"));
  EXPECT_THAT(read("PK\x03\x04..."), HasSubstr("save the sheet as CSV"));
  EXPECT_EQ(read(""), ":1: the file is empty");
}

TEST(Csv, CountsLinesAcrossBlocksQuotesAndLineEnds) {
  // Rows of 19 bytes put a block's edge at every place in a row, sooner or later.
  std::string file = "worker,bid,capacity\r\n";
  for (int row = 0; row < 70'000; ++row) {
    file += "\"€\r\n\U0001f600\",1,1\r\n\r\n";
  }
  file += "z,x,1\r\n";
  EXPECT_THAT(read(file), HasSubstr(":210002: column 2 (bid)"));
  EXPECT_THAT(read(encoded("\ufeff" + file, "UTF-16LE")), HasSubstr(":210002: column 2 (bid)"));
}

TEST(Csv, RefusesPastItsLimits) {
  const std::string header = "worker,bid,capacity\n";
  EXPECT_THAT(read(header + std::string(2'000'000, 'a')), HasSubstr(":2: the line is longer"));
  EXPECT_THAT(read(header + std::string(2000, 'a') + ",1,1"), HasSubstr("name is longer"));
  EXPECT_THAT(read(header + "a,1," + std::string(5000, '1')), HasSubstr("limit of 4096"));
}

TEST(Csv, ReadsBackWhatItWrites) {
  for (const Dialect& dialect : {Dialect{}, Dialect{"UTF-16LE", '\t', '.', "\r\n"},
                                 Dialect{"WINDOWS-1252", ';', ','}, Dialect{"UTF-8", ',', ','}}) {
    for (const char* name : {"=A1", "'=A1", "'a", "-", "a,\"b\";\nç"}) {
      Sink sink;
      CsvWriter csv(sink, dialect);
      csv.text("worker").text("bid").text("capacity").end_row();
      csv.text(name).number(1.125).number(reference::fraction(1, 3)).end_row();
      EXPECT_EQ(read(sink.text()), name + " 1.125 1/3;"s);
    }
  }
}

TEST(Names, SortAsPeopleExpect) {
  EXPECT_LT(natural_key("w2"), natural_key("w10"));
  EXPECT_LT(natural_key("w"), natural_key("w0"));
  EXPECT_LT(natural_key("2024-2-9"), natural_key("2024-10-1"));
  EXPECT_NE(natural_key("w01"), natural_key("w1"));
}

}  // namespace
}  // namespace tducb::cli
