#include <fmt/core.h>

#include <algorithm>

#include "commands/clear/result.hpp"
#include "render/figures.hpp"
#include "render/job_charts.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t most_rows = 2000;

void add_utility(Page& page, const ClearResult& result, const reference::Auction& auction,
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

}  // namespace

Page clear_page(const ClearResult& result, std::optional<std::size_t> explained) {
  const Tone tone =
      is_truthful(result.rule) && result.warnings.empty() ? Tone::good : Tone::doubtful;
  Page page("tducb clear " + result.inputs.front().name, result.falls_short() ? Tone::bad : tone,
            result.falls_short() ? "Shortfall" : "Job covered", clear_summary(result));
  add_warnings(page, result.warnings);
  page.facts(clear_totals(result));
  for (const std::string& note : result.notes) {
    page.paragraph("Note: " + note + '.');
  }
  const reference::Auction auction = exact(result.auction);
  std::vector<std::size_t> order = drawing_order(auction);
  page.section("Who wins");
  page.chart(merit_order_chart(auction));
  const auto dearest = std::find_if(order.rbegin(), order.rend(),
                                    [&](std::size_t worker) { return result.wins(worker); });
  add_utility(page, result, auction,
              explained.value_or(dearest == order.rend() ? order.front() : *dearest));
  page.section("Workers, cheapest first");
  if (order.size() > most_rows) {
    page.paragraph(fmt::format("The first {} of {}; --format csv gives them all.",
                               grouped(most_rows), grouped(order.size())));
    order.resize(most_rows);
  }
  page.table(worker_table(result, order));
  return page;
}

}  // namespace tducb::cli
