#include <gmock/gmock.h>

#include <cmath>
#include <limits>

#include "render/axis.hpp"
#include "render/figures.hpp"
#include "render/job_charts.hpp"
#include "render/json_result.hpp"
#include "render/junit.hpp"
#include "render/page.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

std::string labels(const Axis& axis) {
  std::vector<std::string> all;
  for (const Tick& tick : axis.ticks()) {
    all.push_back(tick.label);
  }
  return joined(all, " ");
}

TEST(Text, ControlCharactersAndStrayBytesAreSpeltOut) {
  EXPECT_EQ(harmless("Zoë\033[2J\xff\xc2\x9b"), "Zoë\\x1b[2J\\xff\\u009b");
  EXPECT_EQ(markup_escaped("<a b='c'>&\"\n\001"), "&lt;a b=&#39;c&#39;&gt;&amp;&quot;\n\\x01");
}

TEST(Text, OverlongAndSurrogateSequencesAreNotUtf8) {
  EXPECT_EQ(utf8_prefix("12345678é\xe0\x80\xaf"), 10);
  EXPECT_EQ(utf8_prefix("\xed\xa0\x80"), 0);
}

TEST(Figures, ShortDecimalsAgreeWithTheReference) {
  for (const std::int64_t above : {0L, 1L, 7L, 120L, 999'999L, 1'000'000L, 999'999'999'999L, -3L}) {
    for (const std::int64_t below : {1, 2, 3, 8, 100, 128, 15'625, 1'000'000, 2'000'000}) {
      const reference::Rational value = reference::fraction(above, below);
      EXPECT_EQ(readable(value), reference::to_readable(value));
    }
  }
}

TEST(UtilityChart, StepsJustBesideARivalsBidAtAnyScale) {
  for (const double ceiling : {1e-3, 100.0, 1e12}) {
    const reference::Rational top = reference::from_double(ceiling);
    const reference::Auction job{1, 0, top, {top / 4, top / 2}, {1, 1}};
    const Chart chart = utility_chart(job, reference::Rule::td_ucb, 0, "a").value();
    const std::vector<Point>& points = chart.series.at(0).points;
    const auto lost = std::ranges::find(points, 0.0, &Point::y);
    ASSERT_NE(lost, points.end());
    EXPECT_NEAR(lost->x, ceiling / 2, ceiling * 1e-6);
  }
}

TEST(Table, AlignsByTerminalCells) {
  Table table({{"worker"}, {"bid", Align::right}});
  table.add({"東京", "1"});
  table.add({"Zoë", "1000"});
  Sink sink;
  table.write(sink);
  EXPECT_EQ(sink.text(), "worker   bid\n東京       1\nZoë     1000\n");
}

TEST(JsonWriter, NestsAndEscapes) {
  Sink sink;
  JsonWriter json = begin_result(sink);
  json.key("rows").array().object().key("a").string("\"é\n").key("b").number(0.1).end().end();
  json.key("none").array().end().end();
  EXPECT_EQ(sink.text(), R"({
  "version": 1,
  "rows": [
    {"a": "\"\u00e9\n", "b": 0.1}
  ],
  "none": []
}
)");
}

TEST(JsonWriter, GivesAnExponentOnlyToVeryLargeAndVerySmallNumbers) {
  for (const char* text : {"0", "0.0001", "9.9e-05", "-100000", "9999999999999998", "1e+16"}) {
    EXPECT_EQ(checker::json_number(std::stod(text)), text);
  }
}

TEST(Junit, CountsFailuresAndErrorsApart) {
  Sink sink;
  const std::vector<JunitCase> cases{
      {"a"}, {"b", JunitResult::failure, "1 < 2"}, {"c", JunitResult::error}};
  write_junit(sink, "suite", cases);
  EXPECT_THAT(sink.text(), HasSubstr(R"(tests="3" failures="1" errors="1")"));
  EXPECT_THAT(sink.text(), HasSubstr(R"(<failure message="1 &lt; 2">)"));
}

TEST(Axis, TicksAreRound) {
  EXPECT_EQ(labels(Axis({0.03, 0.58}, Scale::linear)), "0 0.1 0.2 0.3 0.4 0.5 0.6");
  EXPECT_EQ(labels(Axis({-1e5, 2.7e6}, Scale::linear)), "-0.5M 0 0.5M 1M 1.5M 2M 2.5M 3M");
  EXPECT_EQ(labels(Axis({0, 1, 1e6}, Scale::logarithmic)), "1 10 100 1000 10k 100k 1M");
}

TEST(Chart, LeavesOutWhatCannotBeDrawn) {
  const double infinity = std::numeric_limits<double>::infinity();
  const std::string svg = to_svg({.series = {{"a", {{1, 5}, {2, infinity}, {std::nan(""), 5}}}}});
  EXPECT_THAT(svg, HasSubstr("class=\"series\" d=\"M"));
  EXPECT_THAT(svg, Not(HasSubstr("nan")));
  EXPECT_THAT(svg, Not(HasSubstr("inf")));
}

TEST(Document, GivesTheSamePartsToATerminalAndToAPage) {
  const auto lay_out = [](Document& out) {
    out.line("Verdict: ", "pass", Tone::good, "\033");
    out.section("Totals");
    out.indent(2);
    out.facts({{"Cost", "14"}, {"Payment", "44"}});
    out.long_table({{{"n"}}, 2, [](std::size_t row, std::span<std::string> cells) {
                      cells[0] = std::to_string(row + 9);
                    }});
    out.chart({.title = "Curve"});
  };
  Sink sink;
  TerminalText text(sink);
  lay_out(text);
  EXPECT_EQ(sink.text(), "Verdict: pass\\x1b\n\n  Cost     14\n  Payment  44\n  n\n  9\n  10\n");
  Page page("", Tone::plain, "", "");
  lay_out(page);
  for (const char* part : {"<p>Verdict: pass\\x1b</p>", "<h2>Totals</h2>", "<dd>44</dd>",
                           "<td>10</td>", "<title>Curve</title>"}) {
    EXPECT_THAT(page.html(), HasSubstr(part));
  }
}

TEST(Page, EscapesEverything) {
  const std::string tag = "<script>";
  Page page(tag, Tone::bad, tag, tag);
  Table table({{tag}});
  table.add({tag});
  page.table(table);
  page.section(tag);
  page.paragraph(tag);
  page.code(tag);
  page.facts({{tag, tag}});
  page.chart({tag, tag, tag, {{tag, {{0, 0}}}}, {{{0, 0}, tag}}, {{0, tag}}, {{0, tag}}});
  EXPECT_THAT(page.html(), Not(HasSubstr(tag)));
  EXPECT_THAT(page.html(), HasSubstr("<h1>&lt;script&gt;</h1>"));
}

}  // namespace
}  // namespace tducb::cli
