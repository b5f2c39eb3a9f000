// One recorded auction of a market in full, with its picture.
#include <fmt/core.h>

#include <algorithm>

#include "commands/audit/wording.hpp"
#include "commands/verify/witness_view.hpp"
#include "render/figures.hpp"
#include "search/interfaces/naming.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t findings_in_words = 6;
constexpr std::size_t offers_without_fault = 40;
constexpr std::size_t offers_shown = 100;

/// Of a large auction, the first rows and those with a finding.
Table offer_table(const MarketResult& result) {
  const checker::RecordedAuction& auction = *result.example;
  const checker::Question& question = auction.question;
  std::vector<std::vector<std::string>> expected(auction.lines.size());
  for (const checker::OutcomeFinding& finding : result.example_findings) {
    if (finding.offer) {
      expected[*finding.offer].push_back(
          fmt::format("{}: {} {}", finding.law, finding.field, readable(finding.expected)));
    }
  }
  std::vector<checker::Field> columns = *question.fields;
  std::erase_if(columns, [](const checker::Field& field) { return !field.is_per_offer(); });
  std::vector<Heading> headings{
      {"line", Align::right}, {"bidder"}, {"bid", Align::right}, {"capacity", Align::right}};
  for (const checker::Field& field : columns) {
    headings.push_back({std::string(field.heading)});
  }
  headings.insert(headings.end(), {{"allocation", Align::right},
                                   {"payment", Align::right},
                                   {result.example_findings.empty() ? "" : "expected"}});
  Table table(headings);
  for (std::size_t offer = 0; offer < expected.size(); ++offer) {
    const bool faulty = !expected[offer].empty();
    if (table.rows() >= (faulty ? offers_shown : offers_without_fault)) {
      continue;
    }
    std::vector<std::string> cells{std::to_string(auction.lines[offer]), question.labels[offer],
                                   readable(question.bids[offer]),
                                   readable(question.capacities[offer])};
    for (const checker::Field& field : columns) {
      cells.push_back(entry_text(field, question, offer));
    }
    cells.insert(cells.end(), {readable(auction.outcome.allocation[offer]),
                               readable(auction.outcome.payments[offer]), joined(expected[offer])});
    table.add(cells, faulty ? Tone::bad : Tone::plain);
  }
  return table;
}

}  // namespace

void add_example_auction(Document& page, const MarketResult& result) {
  const checker::RecordedAuction& auction = *result.example;
  const std::span findings(result.example_findings);
  page.section((findings.empty() ? "A job as an example: " : "The first job at fault: ") +
               auction.name);
  for (const checker::OutcomeFinding& finding :
       findings.first(std::min(findings.size(), findings_in_words))) {
    page.paragraph(sentence(finding.message));
  }
  std::string terms;
  for (const checker::Field& field : *auction.question.fields) {
    terms += field.is_per_offer() ? "" : term_text(field, auction.question) + ". ";
  }
  const Table table = offer_table(result);
  page.paragraph(fmt::format("{}The table has {} of the job's {}.", terms, grouped(table.rows()),
                             counted(auction.lines.size(), "row")));
  page.table(table);
  // Records hold bids, which need not be true; and they may not state a ceiling.
  checker::Picture picture = result.market->picture(auction.question);
  picture.title = replaced(picture.title, " true ", " recorded ");
  std::erase_if(picture.horizontals, [&](const auto& line) {
    return auction.guesses_ceiling && line.second == "ceiling";
  });
  page.chart(picture_chart(picture));
}

}  // namespace tducb::cli
