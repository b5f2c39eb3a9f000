#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "commands/clear/result.hpp"
#include "render/figures.hpp"
#include "render/job_charts.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t most_rows_on_page = 2000;

std::string readable_range(const Rational& lower, const Rational& upper) {
  constexpr int digits = 6;
  return reference::to_readable(lower, digits) + " to " + reference::to_readable(upper, digits);
}

void fill_row(const ClearResult& result, std::size_t worker, std::span<std::string> cells) {
  cells[0] = result.workers[worker];
  cells[1] = readable(result.auction.bids[worker]);
  cells[2] = readable(result.auction.capacities[worker]);
  std::visit(
      [&](const auto& all) {
        cells[3] = readable(all.allocation[worker]);
        cells[4] = readable(all.payments[worker]);
      },
      result.figures);
  if (result.job) {
    const reference::Indices& indices = result.job->indices[worker];
    cells[5] = readable_range(indices.mjct_lower, indices.mjct_upper);
    cells[6] = readable_range(indices.mttf_lower, indices.mttf_upper);
  }
}

/// `worker_in` gives the worker of each row.
template <class Order>
LongTable worker_table(const ClearResult& result, std::size_t rows, Order worker_in) {
  std::vector<Heading> headings{{"worker"}};
  for (const char* heading : {"bid", "capacity", "allocation", "payment"}) {
    headings.push_back({heading, Align::right});
  }
  if (result.job) {
    headings.insert(headings.end(), {{"mjct", Align::right}, {"mttf", Align::right}});
  }
  return {std::move(headings), rows,
          [&result, worker_in](std::size_t row, std::span<std::string> cells) {
            fill_row(result, worker_in(row), cells);
          }};
}

std::vector<Fact> totals_of(const ClearResult& result) {
  std::vector<Fact> facts;
  if (const std::optional<JobInHistory>& job = result.job) {
    const std::string number = std::to_string(job->number);
    facts.push_back({"Job", job->name.value_or(number) == number
                                ? number
                                : fmt::format("{} (number {})", *job->name, number)});
  }
  facts.push_back(
      {"Mechanism", fmt::format("{}, {} engine", mechanism_name(result.rule, result.explore_first),
                                name(result.engine()))});
  std::visit(
      [&](const auto& all) {
        facts.push_back({"Total cost", readable(all.total_cost)});
        facts.push_back({"Total payment", readable(all.total_payment)});
      },
      result.figures);
  return facts;
}

void add_utility(Document& page, const ClearResult& result, const reference::Auction& auction,
                 std::size_t worker) {
  page.section("Could a lie have paid?");
  if (result.job && result.job->exploration) {
    page.paragraph("No bid changes the outcome of an exploration job.");
    return;
  }
  const std::string& name = result.workers[worker];
  const std::optional<Chart> chart = utility_chart(auction, result.rule, worker, name);
  if (!chart) {
    page.paragraph("The numbers of this job are too large or too small to draw.");
    return;
  }
  page.paragraph(fmt::format(
      "The job is cleared again with other bids from {}, taking the bid it made for its true cost. "
      "{}",
      name,
      is_truthful(result.rule)
          ? "Under this rule, no point of the curve is above the truthful bid, for any worker."
          : "Wherever the curve is above the truthful bid, a lie pays."));
  page.chart(*chart);
}

void add_merit_order(Document& page, const ClearResult& result,
                     std::optional<std::size_t> explained) {
  const reference::Auction auction = exact(result.auction);
  const std::vector<std::size_t> order = drawing_order(auction);
  page.section("Who wins");
  page.chart(merit_order_chart(auction));
  const auto dearest = std::find_if(order.rbegin(), order.rend(),
                                    [&](std::size_t worker) { return result.wins(worker); });
  add_utility(page, result, auction,
              explained.value_or(dearest == order.rend() ? order.front() : *dearest));
  page.section("Workers, cheapest first");
  if (order.size() > most_rows_on_page) {
    page.paragraph(fmt::format("The first {} of {}; --format csv gives them all.",
                               grouped(most_rows_on_page), grouped(order.size())));
  }
  page.long_table(worker_table(result, std::min(order.size(), most_rows_on_page),
                               [&](std::size_t row) { return order[row]; }));
}

}  // namespace

bool ClearResult::falls_short() const {
  return std::visit([](const auto& all) { return all.shortfall > decltype(all.shortfall){}; },
                    figures);
}

bool ClearResult::wins(std::size_t worker) const {
  return std::visit(
      [&](const auto& all) { return all.allocation[worker] > decltype(all.shortfall){}; }, figures);
}

std::string clear_summary(const ClearResult& result) {
  std::size_t winners = 0;
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    winners += result.wins(worker) ? 1 : 0;
  }
  const std::string demand = readable(result.auction.demand);
  const std::string who =
      fmt::format("{} of {}", grouped(winners), counted(result.workers.size(), "worker"));
  std::string summary = fmt::format("The demand of {} is covered by {}.", demand, who);
  if (result.falls_short()) {
    summary = fmt::format(
        "The job cannot be covered: with all capacity in use, there is a shortfall of {} from the "
        "demand of {}.",
        std::visit([](const auto& all) { return readable(all.shortfall); }, result.figures),
        demand);
  }
  if (result.job && result.job->exploration) {
    summary += " This job explores: its shares ignore the bids, and each unit is paid the ceiling.";
  }
  if (!is_truthful(result.rule)) {
    summary +=
        fmt::format(" {} is not truthful: it {}.", name(result.rule), rule_gloss(result.rule));
  }
  return summary;
}

Page clear_page(const ClearResult& result) {
  const Tone tone =
      is_truthful(result.rule) && result.warnings.empty() ? Tone::good : Tone::doubtful;
  return {"tducb clear " + result.inputs.front().name, result.falls_short() ? Tone::bad : tone,
          result.falls_short() ? "Shortfall" : "Job covered", clear_summary(result)};
}

// A long table scrolls off a terminal, so it comes first there. On a page it comes last.
void lay_out(Document& out, const ClearResult& result, std::optional<std::size_t> explained) {
  if (!out.is_page()) {
    out.long_table(worker_table(result, result.workers.size(), std::identity{}));
    out.gap();
  }
  out.facts(totals_of(result));
  if (!out.is_page()) {
    out.paragraph(clear_summary(result), result.falls_short() ? Tone::bad : Tone::plain);
  }
  add_warnings(out, result.warnings);
  if (out.is_page()) {
    add_notes(out, result.notes);
    add_merit_order(out, result, explained);
  }
}

}  // namespace tducb::cli
