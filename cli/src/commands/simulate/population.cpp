#include "commands/simulate/population.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "tables/bid_rules.hpp"
#include "tables/names.hpp"
#include "tables/reader.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;
using reference::to_readable;

constexpr auto population_columns = std::to_array<Column>({
    {.name = "worker", .content = Content::name},
    {.name = "cost", .content = Content::money, .required = true},
    {.name = "mjct", .required = true},
    {.name = "mttf", .required = true},
});
constexpr std::size_t name_column = 0;
constexpr std::size_t cost_column = 1;
constexpr std::size_t mjct_column = 2;
constexpr std::size_t mttf_column = 3;

struct Breach {
  std::size_t column;
  std::string option;
  std::string cause;
};

/// The first of the worker's numbers to lie outside the range that the options give it.
std::optional<Breach> find_breach(const properties::SimulatedWorker& worker,
                                  const reference::Terms& terms) {
  struct Range {
    const Rational& value;
    const char* min_option;
    const Rational& min;
    const char* max_option;
    const Rational& max;
  };
  const reference::JobSettings& known = terms.settings;
  std::size_t column = name_column;
  for (const Range& range :
       {Range{worker.cost, "floor", terms.floor, "ceiling", terms.ceiling},
        Range{worker.mjct, "mjct-min", known.mjct_min, "mjct-max", known.mjct_max},
        Range{worker.mttf, "mttf-min", known.mttf_min, "mttf-max", known.mttf_max}}) {
    ++column;
    const bool low = range.value < range.min;
    if (low || range.value > range.max) {
      const char* option = low ? range.min_option : range.max_option;
      return Breach{
          column, option,
          fmt::format("{} is {} --{} {}", to_readable(range.value), low ? "below" : "above", option,
                      to_readable(low ? range.min : range.max))};
    }
  }
  return std::nullopt;
}

Population paper_population(const Arguments& arguments, const reference::Terms& terms,
                            std::uint64_t seed) {
  Population population{.workers = properties::paper_population(seed)};
  for (const properties::SimulatedWorker& worker : population.workers) {
    if (const std::optional<Breach> breach = find_breach(worker, terms)) {
      arguments.refuse(breach->option,
                       fmt::format("in the paper's population, {} {}",
                                   population_columns[breach->column].name, breach->cause));
    }
    population.names.push_back(fmt::format("w{}", population.names.size() + 1));
  }
  return population;
}

Population in_natural_order(Population listed) {
  std::vector<std::pair<std::string, std::size_t>> order;
  order.reserve(listed.names.size());
  for (const std::string& name : listed.names) {
    order.emplace_back(natural_key(name), order.size());
  }
  std::ranges::sort(order);
  Population sorted{.files = std::move(listed.files)};
  for (const auto& [key, place] : order) {
    sorted.names.push_back(std::move(listed.names[place]));
    sorted.workers.push_back(std::move(listed.workers[place]));
  }
  return sorted;
}

}  // namespace

std::optional<std::string> beyond_doubles(const Rational& value) {
  static const Rational least = reference::from_double(fast::min_magnitude);
  static const Rational most = reference::from_double(fast::max_magnitude);
  if (value == 0 || (least <= value && value <= most)) {
    return std::nullopt;
  }
  return to_readable(value) + " is outside the range of a simulation, 2^-200 to 2^200";
}

Population read_population(const Arguments& arguments, const reference::Terms& terms,
                           std::uint64_t seed) {
  const std::optional<std::string> path = arguments.optional_text("workers-file");
  if (!path) {
    return paper_population(arguments, terms, seed);
  }
  Input input(*path);
  CsvReader csv(input, population_columns, read_csv_settings(arguments, population_columns));
  Population population;
  std::vector<std::uint64_t> lines;
  while (csv.next()) {
    require_room(csv, csv.line(), lines.size());
    lines.push_back(csv.line());
    population.names.push_back(csv.has(name_column) ? csv.name(name_column)
                                                    : std::to_string(lines.size()));
    population.workers.push_back(
        {csv.number(cost_column), csv.number(mjct_column), csv.number(mttf_column)});
    if (const std::optional<Breach> breach = find_breach(population.workers.back(), terms)) {
      csv.refuse(breach->column, breach->cause);
    }
    if (const std::optional<std::string> cause = beyond_doubles(population.workers.back().cost)) {
      csv.refuse(cost_column, *cause);
    }
  }
  if (lines.empty()) {
    csv.refuse_header("no worker follows the header");
  }
  if (const auto repeat = first_repeat(population.names)) {
    csv.refuse_at(lines[repeat->second], name_column,
                  fmt::format("{} is also on line {}", in_quotes(population.names[repeat->first]),
                              lines[repeat->first]));
  }
  tell_notes(csv.notes());
  tell_warnings(csv.warnings());
  population.files.push_back(input.fingerprint());
  return in_natural_order(std::move(population));
}

}  // namespace tducb::cli
