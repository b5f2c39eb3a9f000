#include "ledger/time_advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "tables/times.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t rows_for_advice = 100;
constexpr std::size_t most_moment_columns = 32;

/// Whether a word of the heading, as in "task_end" or "taskEnd", starts with one of `stems`.
bool heading_says(std::string_view heading, std::string_view stems) {
  const std::string lower = lower_case(heading);
  for (const std::string_view stem : split(stems, ' ')) {
    for (std::size_t at = lower.find(stem); at != std::string::npos;
         at = lower.find(stem, at + 1)) {
      if (at == 0 || !is_letter(lower[at - 1]) ||
          (heading[at] != lower[at] && heading[at - 1] == lower[at - 1])) {
        return true;
      }
    }
  }
  return false;
}

struct MomentColumn {
  std::size_t field = 0;
  bool says_start = false;
  bool says_end = false;
  /// By row, as read with the day first, and with the month first.
  std::array<std::vector<std::optional<Moment>>, 2> moments;
};

/// Those in which every value is a time of day, with or without a date.
std::vector<MomentColumn> moment_columns(CsvReader& csv) {
  std::vector<MomentColumn> columns;
  const Row& header = csv.header().row;
  for (std::size_t field = 0; field < header.size(); ++field) {
    if (!heading_says(header[field], "duration elapsed spent took")) {
      columns.push_back({field, heading_says(header[field], "start begin began begun"),
                         heading_says(header[field], "end finish submit complet stop")});
    }
  }
  for (std::size_t row = 0; row < rows_for_advice && csv.next(); ++row) {
    std::erase_if(columns, [&](const MomentColumn& column) {
      const std::string_view cell = csv.field(column.field);
      return !cell.empty() && !says_nothing(cell) &&
             !(contains(cell, ':') && (read_moment(cell, DateOrder::day_first) ||
                                       read_moment(cell, DateOrder::month_first)));
    });
    for (MomentColumn& column : columns) {
      if (const std::string_view cell = csv.field(column.field); contains(cell, ':')) {
        for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first}) {
          auto& moments = column.moments.at(static_cast<std::size_t>(order));
          moments.resize(row);
          moments.push_back(read_moment(cell, order));
        }
      }
    }
  }
  std::erase_if(columns, [](const MomentColumn& column) { return column.moments[0].empty(); });
  columns.resize(std::min(columns.size(), most_moment_columns));
  return columns;
}

/// Whether, with dates in that order, no task ends before it starts, and some take time.
bool may_bound_tasks(const MomentColumn& starts, const MomentColumn& ends, std::size_t order) {
  bool takes_time = false;
  for (std::size_t row = 0; row < std::min(starts.moments[0].size(), ends.moments[0].size());
       ++row) {
    const auto is_there = [row](const MomentColumn& column) {
      return column.moments[0][row] || column.moments[1][row];
    };
    if (!is_there(starts) || !is_there(ends)) {
      continue;
    }
    const std::optional<Moment>& start = starts.moments.at(order)[row];
    const std::optional<Moment>& end = ends.moments.at(order)[row];
    if (!start || !end || start->has_date != end->has_date || start->seconds > end->seconds) {
      return false;
    }
    takes_time = takes_time || start->seconds < end->seconds;
  }
  return takes_time;
}

}  // namespace

std::string advice_on_times(CsvReader& csv) {
  using Pairs = std::vector<std::array<std::size_t, 2>>;
  Pairs fitting;
  Pairs named;  // Those whose headings say so.
  const std::vector<MomentColumn> columns = moment_columns(csv);
  for (const MomentColumn& start : columns) {
    for (const MomentColumn& end : columns) {
      if (!start.says_end && !end.says_start &&
          (may_bound_tasks(start, end, 0) || may_bound_tasks(start, end, 1))) {
        (start.says_start && end.says_end ? named : fitting).push_back({start.field, end.field});
      }
    }
  }
  const Pairs& pairs = named.empty() ? fitting : named;
  if (pairs.size() == 1) {
    return fmt::format("--column start={} --column end={}, {}or --column duration=HEADER",
                       csv.header().quoted(pairs[0][0]), csv.header().quoted(pairs[0][1]),
                       named.empty() ? "if tasks began and ended then, " : "");
  }
  std::set<std::size_t> fields;
  for (const auto& pair : pairs) {
    fields.insert(pair.begin(), pair.end());
  }
  std::string candidates;
  for (const std::size_t field : fields) {
    candidates.append(candidates.empty() ? " (from " : ", ").append(csv.header().quoted(field));
  }
  return "--column start=HEADER --column end=HEADER" + candidates + (fields.empty() ? "" : ")") +
         ", or --column duration=HEADER";
}

}  // namespace tducb::cli
