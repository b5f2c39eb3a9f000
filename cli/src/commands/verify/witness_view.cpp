#include "commands/verify/witness_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "tducb/reference/clearing.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::Counterexample;
using properties::Law;
using reference::Rational;
using reference::to_double;

/// A longer table shows only these first workers, and the one that the witness is about.
constexpr std::size_t terminal_rows = 12;

/// Enough digits to tell any two doubles apart.
std::string shown(const Rational& value) { return reference::to_readable(value, 17); }

std::string terms_of(const Counterexample& found) {
  const reference::Auction& auction = found.witness.auction;
  std::string text = fmt::format("Demand {}; bids from {} to {}.", shown(auction.demand),
                                 shown(auction.floor), shown(auction.ceiling));
  if (const std::optional<properties::Scenario>& scenario = found.scenario) {
    const reference::JobSettings& given = scenario->terms.settings;
    text += fmt::format(
        " Learner {}; deadline {}; epsilon {}; MJCT from {} to {}; MTTF from {} to {}; sigma {}; "
        "radius factor {}.",
        name(scenario->learner), shown(given.constraints.deadline),
        shown(given.constraints.epsilon), shown(given.mjct_min), shown(given.mjct_max),
        shown(given.mttf_min), shown(given.mttf_max), shown(given.sigma),
        shown(given.radius_factor));
    if (given.late_probability) {
      text += fmt::format(" Late probability {}.", shown(*given.late_probability));
    }
  }
  return text;
}

template <class Value>
std::string cycle_text(const std::vector<Value>& cycle) {
  constexpr std::size_t most = 6;
  std::vector<std::string> parts;
  for (std::size_t place = 0; place < std::min(cycle.size(), most); ++place) {
    const std::optional<Rational>& value = cycle[place];
    parts.push_back(value ? shown(*value) : "none");
  }
  return joined(parts) + (cycle.size() > most ? ", ..." : "");
}

Table scenario_table(const properties::Scenario& scenario) {
  Table table({{"worker", Align::right}, {"cost"}, {"time for a whole job"}, {"first error"}});
  for (std::size_t worker = 0; worker < scenario.workers.size(); ++worker) {
    const properties::ScriptedWorker& script = scenario.workers[worker];
    table.add({std::to_string(worker + 1), cycle_text(script.costs),
               cycle_text(script.completion_times), cycle_text(script.failure_times)},
              scenario.deviation && scenario.deviation->worker == worker ? Tone::bad : Tone::plain);
  }
  return table;
}

Table auction_table(const Counterexample& found, std::size_t rows) {
  const reference::Auction& auction = found.witness.auction;
  std::vector<std::pair<std::string, const std::vector<Rational>*>> columns{
      {"cost", &auction.bids}, {"capacity", &auction.capacities}};
  if (found.outcome) {
    columns.emplace_back("share", &found.outcome->allocation);
    columns.emplace_back("payment", &found.outcome->payments);
  }
  if (found.misreport_outcome) {
    columns.emplace_back("share on the lie", &found.misreport_outcome->allocation);
    columns.emplace_back("payment on the lie", &found.misreport_outcome->payments);
  }
  std::vector<Heading> headings{{"worker", Align::right}};
  for (const auto& column : columns) {
    headings.push_back({column.first, Align::right});
  }
  Table table(headings);
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    if (worker < rows || worker == found.witness.worker) {
      std::vector<std::string> cells{std::to_string(worker + 1)};
      for (const auto& [heading, values] : columns) {
        cells.push_back(worker < values->size() ? shown((*values)[worker]) : "");
      }
      table.add(cells, worker == found.witness.worker ? Tone::bad : Tone::plain);
    }
  }
  return table;
}

Table witness_table(const Counterexample& found, std::size_t rows) {
  return found.scenario ? scenario_table(*found.scenario) : auction_table(found, rows);
}

std::vector<Point> points_of(const std::vector<properties::UtilityPoint>& curve) {
  std::vector<Point> points;
  points.reserve(curve.size());
  for (const properties::UtilityPoint& point : curve) {
    points.push_back({point.x, point.y});
  }
  return points;
}

Chart utility_chart(const Counterexample& found, std::size_t worker) {
  Chart chart{.title = fmt::format("Worker {}'s utility against its bid", worker + 1),
              .x_label = "bid",
              .y_label = "utility",
              .series = {{.points = points_of(found.utility)}}};
  const auto mark = [&](const std::optional<Rational>& bid, const char* label) {
    const auto point =
        std::ranges::find(found.utility, to_double(bid.value_or(-1)), &properties::UtilityPoint::x);
    if (point != found.utility.end()) {
      chart.marks.push_back({{point->x, point->y}, label + (' ' + reference::to_readable(*bid))});
    }
  };
  mark(found.witness.auction.bids[worker], "truthful bid");
  mark(found.witness.misreport, "misreport");
  return chart;
}

Chart merit_order_chart(const reference::Auction& auction) {
  Series offers{.stroke = Stroke::steps};
  // A huge capacity would flatten all the rest.
  const Rational reach = 2 * auction.demand;
  Rational supply;
  for (const std::size_t worker : reference::merit_order(auction.bids)) {
    if (supply < reach && auction.capacities[worker] > 0) {
      offers.points.push_back({to_double(supply), to_double(auction.bids[worker])});
      supply = std::min(reach, supply + auction.capacities[worker]);
      offers.points.push_back({to_double(supply), to_double(auction.bids[worker])});
    }
  }
  return {.title = "Merit order at the true costs",
          .x_label = "capacity, cheapest first",
          .y_label = "cost per unit",
          .series = {offers},
          .horizontals = {{to_double(auction.ceiling), "ceiling"}},
          .verticals = {{to_double(auction.demand), "demand"}},
          .y_from_zero = true};
}

}  // namespace

Tone tone_of(properties::Verdict verdict) {
  if (verdict == properties::Verdict::pass) {
    return Tone::good;
  }
  return verdict == properties::Verdict::violation ? Tone::bad : Tone::doubtful;
}

std::string sentence(std::string text) {
  if (!text.empty()) {
    text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  }
  return harmless(text) + '.';
}

void print_counterexample(Sink& sink, const Counterexample& found) {
  const std::string engine = found.subject == "fast" ? " by the fast engine" : "";
  sink.write('\n' + coloured(fmt::format("{} is violated{}", name(found.law), engine), Tone::bad));
  // Left on one line, so that a script or a search finds the sentence whole.
  sink.write(": " + harmless(found.explanation) + ".\n" + wrapped(terms_of(found), "  "));
  const Table table = witness_table(found, terminal_rows);
  table.write(sink, "  ");
  if (const std::size_t workers = found.witness.auction.bids.size(); workers > table.rows()) {
    sink.write("  and " + counted(workers - table.rows(), "more worker") + '\n');
  }
}

void add_counterexample(Page& page, const Counterexample& found) {
  page.section(fmt::format("Counterexample to {}", name(found.law)));
  page.paragraph(sentence(found.explanation));
  page.paragraph(terms_of(found));
  page.table(witness_table(found, SIZE_MAX));
  if (found.law == Law::horizon_dsic) {
    page.chart({.title = "The worker's total utility, truthful and lying",
                .x_label = "jobs",
                .y_label = "total utility",
                .series = {{"truthful", points_of(found.utility)},
                           {"lying", points_of(found.deviating_utility), Stroke::dashed}}});
  } else if (!found.scenario) {
    if (found.witness.worker && !found.utility.empty()) {
      page.chart(utility_chart(found, *found.witness.worker));
    }
    page.chart(merit_order_chart(found.witness.auction));
  }
}

std::string describe(const properties::Failure& failure) {
  constexpr std::size_t longest = 1000;
  std::string text = failure.cause;
  if (!failure.request.empty()) {
    text += "\nThe request: " + failure.request.substr(0, longest) +
            (failure.request.size() > longest ? "... (whole in --format json)" : "");
  }
  if (const std::string_view tail = trimmed(failure.error_output); !tail.empty()) {
    (text += "\nThe end of its standard error:\n  ") += replaced(tail, "\n", "\n  ");
  }
  return text;
}

}  // namespace tducb::cli
