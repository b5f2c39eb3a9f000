// One job of the ledger in full, with its pictures.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "commands/audit/wording.hpp"
#include "render/figures.hpp"
#include "render/job_charts.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::Finding;

constexpr std::size_t most_sentences = 6;
constexpr std::size_t most_plain_rows = 40;
constexpr std::size_t most_faulty_rows = 100;

/// Of a large job, the cheapest rows and those with a finding.
Table job_table(const ExampleJob& example) {
  const properties::RecordedJob& record = example.record;
  std::vector<std::vector<std::string>> expected(example.job.lines.size());
  for (const Finding& finding : example.findings) {
    if (finding.bid && finding.law != Law::ir) {
      expected[*finding.bid].push_back(
          fmt::format("{} {}", field_name(finding.field), readable(finding.expected)));
    }
  }
  Table table({{"line", Align::right},
               {"worker"},
               {"bid", Align::right},
               {"capacity", Align::right},
               {"allocation", Align::right},
               {"payment", Align::right},
               {example.findings.empty() ? "" : "expected"}});
  for (const std::size_t bid : drawing_order(record.auction)) {
    const bool faulty = !expected[bid].empty();
    if (table.rows() < (faulty ? most_faulty_rows : most_plain_rows)) {
      table.add({std::to_string(example.job.lines[bid]), example.job.workers[bid],
                 readable(record.auction.bids[bid]), readable(record.auction.capacities[bid]),
                 readable(record.outcome.allocation[bid]), readable(record.outcome.payments[bid]),
                 joined(expected[bid])},
                faulty ? Tone::bad : Tone::plain);
    }
  }
  return table;
}

/// The worker of the first finding, or else the dearest winner.
std::size_t worker_to_explain(const ExampleJob& example) {
  if (!example.findings.empty() && example.findings.front().bid) {
    return *example.findings.front().bid;
  }
  const std::vector<std::size_t> order = drawing_order(example.record.auction);
  const auto dearest = std::find_if(order.rbegin(), order.rend(), [&](std::size_t bid) {
    return example.record.outcome.allocation[bid] > 0;
  });
  return dearest == order.rend() ? order.front() : *dearest;
}

void add_utility(Document& page, const AuditResult& result, const ExampleJob& example) {
  const properties::RecordedJob& record = example.record;
  const reference::Rule rule = result.terms.rule;
  const std::size_t bid = worker_to_explain(example);
  const std::string& worker = example.job.workers[bid];
  const reference::Auction auction =
      result.terms.tasks ? in_whole_tasks(record.auction, *result.terms.tasks) : record.auction;
  std::optional<Chart> chart = utility_chart(auction, rule, bid, worker);
  if (!chart || result.terms.schedule().explores(record.number)) {
    return;
  }
  chart->series[0].name = fmt::format("under {}", name(rule));
  if (const auto& fit = result.manipulable_rule; fit && fit->every_job) {
    chart->series.push_back(utility_chart(auction, fit->rule, bid, worker).value().series[0]);
    chart->series[1].name = fmt::format("under {}, which the records match", name(fit->rule));
    chart->series[1].stroke = Stroke::dashed;
  }
  if (!example.findings.empty()) {
    const Rational& price = auction.bids[bid];
    const Rational utility = record.outcome.payments[bid] - price * record.outcome.allocation[bid];
    chart->marks.push_back({{nearest_double(price), nearest_double(utility)}, "as recorded"});
  }
  page.paragraph(fmt::format(
      "Taking the bid of {} for its true cost, this is what other bids would have earned it. Under "
      "a truthful rule, none earns more.",
      worker));
  page.chart(*chart);
}

}  // namespace

void add_example_job(Document& page, const AuditResult& result) {
  const ExampleJob& example = *result.example;
  const LedgerJob& job = example.job;
  page.section((example.findings.empty() ? "A job as an example: " : "The first job at fault: ") +
               job.name);
  for (const Finding& finding :
       std::span(example.findings).first(std::min(example.findings.size(), most_sentences))) {
    page.paragraph("On " + in_words(named(job, finding)) + '.');
  }
  const Table table = job_table(example);
  page.paragraph(
      fmt::format("The demand is {} and the ceiling {}. The table has {} of the job's {}.",
                  readable(example.record.auction.demand), readable(example.record.auction.ceiling),
                  grouped(table.rows()), counted(job.lines.size(), "row")));
  page.table(table);
  page.chart(merit_order_chart(example.record.auction));
  add_utility(page, result, example);
}

}  // namespace tducb::cli
