#include <fmt/core.h>

#include "commands/clear/result.hpp"
#include "render/figures.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

std::string readable_range(const Rational& lower, const Rational& upper) {
  constexpr int digits = 6;
  return reference::to_readable(lower, digits) + " to " + reference::to_readable(upper, digits);
}

Table empty_table(const ClearResult& result) {
  std::vector<Heading> headings{{"worker"}};
  for (const char* heading : {"bid", "capacity", "allocation", "payment"}) {
    headings.push_back({heading, Align::right});
  }
  if (result.job) {
    headings.insert(headings.end(), {{"mjct", Align::right}, {"mttf", Align::right}});
  }
  return Table(std::move(headings));
}

void fill_row(const ClearResult& result, std::size_t worker, std::vector<std::string>& cells) {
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

std::vector<Fact> clear_totals(const ClearResult& result) {
  std::vector<Fact> facts;
  if (const std::optional<JobInHistory>& job = result.job) {
    const std::string number = std::to_string(job->number);
    facts.push_back({"Job", job->name.value_or(number) == number
                                ? number
                                : fmt::format("{} (number {})", *job->name, number)});
  }
  facts.push_back(
      {"Mechanism", fmt::format("{}, {} engine", name(result.rule), name(result.engine()))});
  std::visit(
      [&](const auto& all) {
        facts.push_back({"Total cost", readable(all.total_cost)});
        facts.push_back({"Total payment", readable(all.total_payment)});
      },
      result.figures);
  return facts;
}

Table worker_table(const ClearResult& result, std::span<const std::size_t> workers) {
  Table table = empty_table(result);
  std::vector<std::string> cells(table.headings().size());
  for (const std::size_t worker : workers) {
    fill_row(result, worker, cells);
    table.add(cells);
  }
  return table;
}

void write_text(Sink& sink, const ClearResult& result) {
  Table table = empty_table(result);
  std::vector<std::string> cells(table.headings().size());
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    fill_row(result, worker, cells);
    table.make_room(cells);
  }
  table.write(sink);
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    fill_row(result, worker, cells);
    table.write_row(sink, cells);
  }
  sink.write("\n");
  for (const Fact& fact : clear_totals(result)) {
    sink.write(fmt::format("{:<15}{}\n", fact.name, harmless(fact.value)));
  }
  sink.write(
      coloured(wrapped(clear_summary(result)), result.falls_short() ? Tone::bad : Tone::plain));
  sink.write(warning_text(result.warnings));
}

}  // namespace tducb::cli
