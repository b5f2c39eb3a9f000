#include "render/page.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "text.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff;
       max-width: 54rem; margin: 2rem auto; padding: 0 1rem; }
header { border-left: 6px solid var(--ink, #57606a); background: var(--wash, #f6f8fa);
         padding: .8rem 1.2rem; }
header p { margin: .2rem 0; }
h1 { color: var(--ink, #1f2328); font-size: 1.8rem; margin: 0; }
h2 { font-size: 1.2rem; margin: 2rem 0 .6rem; border-bottom: 1px solid #d0d7de; }
.title, dt, th { color: #57606a; }
.good { --ink: #116329; --wash: #e9f7ee; }
.bad { --ink: #a40e26; --wash: #fdeeee; }
.doubtful { --ink: #7d4e00; --wash: #fff7dc; }
.scroll { overflow-x: auto; margin: .8rem 0; }
table { border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums; }
th, td { padding: .22rem .7rem; text-align: left; vertical-align: top;
         border-bottom: 1px solid #e6e8eb; }
tr { background: var(--wash, none); }
td { max-width: 34rem; overflow-wrap: break-word; }
.right { text-align: right; }
dl { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: .15rem 1.2rem; }
dd { margin: 0; }
p, dd, dt, pre { overflow-wrap: anywhere; }
pre { background: #f6f8fa; padding: .7rem 1rem; white-space: pre-wrap; font-size: .88rem; }
figure { margin: 1rem 0; }
svg { max-width: 100%; height: auto; }
@page { margin: 18mm; }
@media print {
  body { margin: 0; max-width: none; font-size: 10pt; print-color-adjust: exact; }
  h2 { break-after: avoid; }
  figure, tr, pre, dl, header { break-inside: avoid; }
  .scroll { overflow: visible; }
  th, td { padding: .15rem .4rem; font-size: 8.5pt; }
}
)";

constexpr std::string_view skeleton = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{verdict}: {title}</title>
<style>{style}</style>
</head>
<body>
<header{tone}>
<h1>{verdict}</h1>
<p>{summary}</p>
<p class="title">{title}</p>
</header>
<main>
{body}</main>
</body>
</html>
)";

const char* class_of(Tone tone) {
  constexpr std::array classes{"", R"( class="good")", R"( class="bad")", R"( class="doubtful")"};
  return classes[static_cast<std::size_t>(tone)];
}

std::string element(std::string_view tag, std::string_view text, Align align = Align::left) {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, align == Align::right ? R"( class="right")" : "",
                     markup_escaped(text));
}

}  // namespace

Page::Page(std::string title, Tone tone, std::string verdict, std::string summary)
    : title_(std::move(title)),
      tone_(tone),
      verdict_(std::move(verdict)),
      summary_(std::move(summary)) {}

void Page::section(std::string_view heading) { body_ += element("h2", heading) + '\n'; }

void Page::paragraph(std::string_view text, Tone /*tone*/) { body_ += element("p", text) + '\n'; }

void Page::line(std::string_view before, std::string_view marked, Tone tone,
                std::string_view after) {
  paragraph(fmt::format("{}{}{}", before, marked, after), tone);
}

void Page::code(std::string_view text) { body_ += element("pre", text) + '\n'; }

void Page::facts(const std::vector<Fact>& facts) {
  body_ += "<dl>\n";
  for (const Fact& fact : facts) {
    body_ += element("dt", fact.name) + element("dd", fact.value) + '\n';
  }
  body_ += "</dl>\n";
}

void Page::table(const Table& table) {
  body_ += "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const Heading& heading : table.headings()) {
    body_ += element("th", heading.text, heading.align);
  }
  body_ += "</tr></thead>\n<tbody>\n";
  for (std::size_t row = 0; row < table.rows(); ++row) {
    body_ += fmt::format("<tr{}>", class_of(table.tone(row)));
    for (std::size_t column = 0; column < table.headings().size(); ++column) {
      body_ += element("td", table.cell(row, column), table.headings()[column].align);
    }
    body_ += "</tr>\n";
  }
  body_ += "</tbody>\n</table></div>\n";
}

void Page::long_table(const LongTable& table) {
  Table whole(table.headings);
  std::vector<std::string> cells(table.headings.size());
  for (std::size_t row = 0; row < table.rows; ++row) {
    table.fill(row, cells);
    whole.add(cells);
  }
  this->table(whole);
}

void Page::chart(const Chart& chart) { body_ += "<figure>\n" + to_svg(chart) + "</figure>\n"; }

void Page::reproduce(const Arguments& arguments, std::span<const Fingerprint> inputs,
                     const std::vector<Fact>& more) {
  section("Reproduce");
  code(arguments.command_line());
  std::vector<Fact> list{{"Version", fmt::format("tducb {}", version())}};
  for (const Fingerprint& input : inputs) {
    list.push_back({"SHA-256 of " + input.name, input.sha256});
  }
  list.insert(list.end(), more.begin(), more.end());
  std::vector<std::string> defaults;
  for (const Argument& argument : arguments.all()) {
    if (argument.source == Source::fallback) {
      defaults.push_back(argument.name + ' ' + argument.values.front());
    }
  }
  list.push_back({"Defaults", joined(defaults)});
  facts(list);
}

std::string Page::html() const {
  return fmt::format(
      skeleton, fmt::arg("title", markup_escaped(title_)),
      fmt::arg("verdict", markup_escaped(verdict_)), fmt::arg("summary", markup_escaped(summary_)),
      fmt::arg("tone", class_of(tone_)), fmt::arg("style", style), fmt::arg("body", body_));
}

}  // namespace tducb::cli
