#include "ledger/task_times.hpp"

#include <fmt/core.h>

#include "ledger/columns.hpp"
#include "tables/bid_rules.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;

bool tells_no_time(std::string_view cell) { return cell.empty() || says_nothing(cell); }

/// Asked of every cell, so it looks only where a clock time must differ from a number.
bool may_be_clock(std::string_view cell) {
  return !cell.empty() && (contains(cell, ':') || is_letter(cell.back()));
}

/// A heading such as WorkTimeInSeconds gives its own unit.
bool names_seconds(std::string_view heading) {
  const std::string lower = lower_case(heading);
  return lower.ends_with("inseconds") || lower.ends_with("_seconds") || lower.ends_with(" seconds");
}

/// Whether a count, such as "2", "2.0" or "1,200", is above 0. Nothing if the cell is no count.
std::optional<bool> counts_any(std::string_view cell) {
  const WrittenNumber number = read_written_number(cell);
  for (const char mark : {'.', ','}) {
    const std::string plain = number.currency.empty() ? number.with(mark).value_or("") : "";
    const std::size_t end = std::min(plain.find_first_not_of("0123456789"), plain.size());
    if (end > 0 &&
        (end == plain.size() ||
         (plain[end] == '.' && plain.find_first_not_of('0', end + 1) == std::string::npos))) {
      return plain.find_first_not_of('0') < end;
    }
  }
  return std::nullopt;
}

}  // namespace

bool has_times(const CsvReader& csv) {
  return csv.has(ledger_column::duration) ||
         (csv.has(ledger_column::start) && csv.has(ledger_column::end));
}

bool has_failures(const CsvReader& csv) {
  return csv.has(ledger_column::failed_at) || csv.has(ledger_column::failed);
}

bool has_outcomes(const CsvReader& csv) { return has_times(csv) || csv.has(ledger_column::failed); }

Rational TaskTimes::in_unit(const CsvReader& csv, std::size_t column, const Rational& seconds) {
  if (!note_) {
    note_ = fmt::format(
        "clock times, such as {} on line {}, are taken in {}, as the deadline and the ranges must "
        "then be; --time-unit chooses another",
        in_quotes(csv.text(column)), csv.line(), unit_.name);
  }
  return seconds / unit_.seconds;
}

bool TaskTimes::read_duration(CsvReader& csv, std::size_t column, CompactNumber& value) {
  const std::string_view cell = csv.text(column);
  if (may_be_clock(cell)) {
    if (const std::optional<Rational> seconds = read_clock_duration(cell)) {
      value = CompactNumber(in_unit(csv, column, *seconds));
      return true;
    }
    if (contains(cell, ':')) {
      csv.refuse(column, in_quotes(cell) +
                             " is not a duration; write a number, or all of hours:minutes:seconds");
    }
  }
  const bool is_there = csv.read_number(column, value);
  require_not_negative(csv, csv.line(), column, value);
  if (is_there && unit_.seconds != 1 &&
      names_seconds(csv.header().row[*csv.header().fields[column]])) {
    value = CompactNumber(value.exact() / unit_.seconds);
  }
  return is_there;
}

/// The first date that can be read in only one way settles the order for the file.
std::optional<TaskTimes::Point> TaskTimes::read_date(const CsvReader& csv, std::size_t column) {
  std::optional<Moment> first =
      read_moment(csv.text(column), order_.value_or(DateOrder::day_first));
  std::optional<Moment> second =
      order_ ? first : read_moment(csv.text(column), DateOrder::month_first);
  if (first.has_value() != second.has_value()) {
    order_ = first ? DateOrder::day_first : DateOrder::month_first;
    first = second = first ? first : second;
  }
  if (!first) {
    const bool is_by_day = order_ == DateOrder::day_first;
    if (is_order_given_ &&
        read_moment(csv.text(column), is_by_day ? DateOrder::month_first : DateOrder::day_first)) {
      csv.refuse(column, fmt::format("{} is no date with --date-order {}-first",
                                     in_quotes(csv.text(column)), is_by_day ? "day" : "month"));
    }
    return std::nullopt;
  }
  return Point{in_unit(csv, column, first->seconds), first, in_unit(csv, column, second->seconds)};
}

std::optional<TaskTimes::Point> TaskTimes::read_point(CsvReader& csv, std::size_t column) {
  const std::string_view cell = csv.text(column);
  if (tells_no_time(cell)) {
    return std::nullopt;
  }
  if (std::optional<Point> point = read_date(csv, column)) {
    return point;
  }
  if (const WrittenNumber number = read_written_number(cell);
      number.with_point || number.with_comma) {
    const Rational time = csv.number(column);
    return Point{time, std::nullopt, time};
  }
  // No refusal: a ledger may have columns of these names for purposes of its own.
  if (unreadable_++ == 0) {
    first_unreadable_line_ = csv.line();
    first_unreadable_ = cell;
  }
  return std::nullopt;
}

Rational TaskTimes::between(const CsvReader& csv, const Point& start, const Point& end,
                            std::size_t column) {
  const auto form = [](const Point& point) {
    return point.moment ? 1 + (point.moment->has_date ? 1 : 0) + (point.moment->has_zone ? 2 : 0)
                        : 0;
  };
  const auto refuse = [&](std::string_view relation, std::string_view remedy = "") {
    csv.refuse(column, fmt::format("{} {} the task's start, {}{}", in_quotes(csv.text(column)),
                                   relation, in_quotes(csv.text(ledger_column::start)), remedy));
  };
  if (form(start) != form(end)) {
    refuse("is written differently, as to its date or zone, from");
  }
  const Rational by_day = end.time - start.time;
  const Rational by_month = end.if_month_first - start.if_month_first;
  if (!order_ && by_day != by_month) {
    refuse("may have the day or the month first, as may",
           "; give --date-order day-first or --date-order month-first");
  }
  const Rational& elapsed = order_ == DateOrder::month_first ? by_month : by_day;
  if (elapsed < 0) {
    refuse("is before");
  }
  return elapsed;
}

// Where both readings fit, the earlier rows decide.
std::optional<Rational> TaskTimes::failure_as_point(CsvReader& csv, const Rational& duration) {
  constexpr std::size_t column = ledger_column::failed_at;
  const std::string_view cell = csv.text(column);
  const std::optional<Point> dated = read_date(csv, column);
  const bool is_dated = dated && dated->moment->has_date;
  const std::optional<Point> start = is_dated || !csv.has(ledger_column::duration)
                                         ? read_point(csv, ledger_column::start)
                                         : std::nullopt;
  if (!start ||
      !(is_dated || (start->moment ? dated && !start->moment->has_date : !may_be_clock(cell)))) {
    return std::nullopt;
  }
  const Point point = dated ? *dated : Point{csv.number(column), std::nullopt, csv.number(column)};
  const bool fits_as_point =
      is_dated || (point.time >= start->time && point.time - start->time <= duration);
  const bool fits_as_span = !is_dated && point.time <= duration;
  if (fits_as_point != fits_as_span && !failures_are_points_) {
    failures_are_points_ = fits_as_point;
  }
  if (fits_as_point && !failures_are_points_ && !start->time.is_zero()) {
    csv.refuse(column, in_quotes(cell) +
                           " may be a time like the start, or the time since the start; with a "
                           "duration column, it is the latter");
  }
  return is_dated || failures_are_points_.value_or(false)
             ? std::optional(between(csv, *start, point, column))
             : std::nullopt;
}

void TaskTimes::doubt_plain_numbers(const CsvReader& csv, const Point& start, const Task& task) {
  // Spreadsheets count days from 1900, and these are the years from 2009 to 2036.
  if (!serial_dates_ && start.time > 40'000 && start.time < 50'000 &&
      task.duration < CompactNumber(1, -1)) {
    serial_dates_ = {
        .kind = "unread-times",
        .message = fmt::format(
            "{}:{}: the start {} is taken as a plain number, but looks like a spreadsheet's "
            "date, which counts in days; if so, format the column as dates",
            csv.file_name(), csv.line(), in_quotes(csv.text(ledger_column::start))),
        .line = csv.line()};
  }
  const std::string_view from = csv.text(ledger_column::start);
  const std::string_view to = csv.text(ledger_column::end);
  all_may_be_bare_times_ = all_may_be_bare_times_ && may_be_bare_time(from) && may_be_bare_time(to);
  if (all_may_be_bare_times_ && !bare_times_) {
    bare_times_ = {
        .kind = "unread-times",
        .message = fmt::format(
            "{}:{}: the start {} and the end {} are ambiguous: they are subtracted as plain "
            "numbers, but every start and end could be a time or a date; if so, write them as "
            "09:30 or 2024-05-01",
            csv.file_name(), csv.line(), in_quotes(from), in_quotes(to)),
        .line = csv.line()};
  }
}

std::optional<TaskTimes::Task> TaskTimes::read(CsvReader& csv) {
  Task task;
  bool is_timed = false;
  const std::uint64_t unreadable_before = unreadable_;
  if (csv.has(ledger_column::duration)) {
    is_timed = read_duration(csv, ledger_column::duration, task.duration);
  } else if (has_times(csv)) {
    const std::optional<Point> start = read_point(csv, ledger_column::start);
    if (const std::optional<Point> end =
            start ? read_point(csv, ledger_column::end) : std::nullopt) {
      task.duration = CompactNumber(between(csv, *start, *end, ledger_column::end));
      is_timed = true;
      if (!start->moment) {
        doubt_plain_numbers(csv, *start, task);
      }
    }
  }
  if (unreadable_ == unreadable_before && !tells_no_time(csv.text(ledger_column::failed_at))) {
    if (!is_timed) {
      csv.refuse(ledger_column::failed_at, "a task that failed needs a duration too");
    }
    if (const auto since = csv.has(ledger_column::start)
                               ? failure_as_point(csv, task.duration.exact())
                               : std::nullopt) {
      task.failed_at.emplace(*since);
    } else {
      read_duration(csv, ledger_column::failed_at, task.failed_at.emplace());
    }
    if (*task.failed_at > task.duration) {
      csv.refuse(
          ledger_column::failed_at,
          fmt::format("{} is after the task's end at {}{}", readable(*task.failed_at),
                      readable(task.duration),
                      serial_dates_ ? "; the start and the end look like a spreadsheet's dates, "
                                      "which count in days, so format them as dates"
                                    : ""));
    }
  }
  if (is_timed && csv.has(ledger_column::start)) {
    repeats_.watch(csv);
  }
  return is_timed ? std::optional(std::move(task)) : std::nullopt;
}

std::optional<bool> TaskTimes::read_bare_failure(const CsvReader& csv, std::optional<Task>& task) {
  const std::string_view cell = csv.text(ledger_column::failed);
  std::optional<bool> failed = cell.empty() ? std::nullopt : read_yes_or_no(cell);
  if (!failed && !cell.empty() && !csv.has(ledger_column::failed_at)) {
    failed = counts_any(cell);
  }
  if (!failed) {
    // Beside failed_at, a ledger may have such a column for purposes of its own.
    if (!tells_no_time(cell) && !csv.has(ledger_column::failed_at)) {
      csv.refuse(
          ledger_column::failed,
          in_quotes(cell) + " is neither yes nor no; a time of failure belongs in failed_at");
    }
    return std::nullopt;
  }
  if (task && task->failed_at) {
    if (!*failed) {
      csv.refuse(ledger_column::failed, in_quotes(cell) + " contradicts the row's time of failure");
    }
    return std::nullopt;
  }
  if (task && *failed) {
    task->failed_at.emplace();
  }
  // Where tasks are timed, one with no time has not ended, and its "no" is only a default.
  // Beside failed_at, whose empty cell says as much, it adds nothing.
  const bool has_passed = !has_times(csv) || (task && !csv.has(ledger_column::failed_at));
  return *failed || has_passed ? failed : std::nullopt;
}

Warnings TaskTimes::warnings(const CsvReader& csv) const {
  Warnings warnings = repeats_.warnings(csv);
  const std::optional<Warning>& doubt =
      all_may_be_bare_times_ && !serial_dates_ ? bare_times_ : serial_dates_;
  if (unreadable_ > 0) {
    warnings.push_back(
        {.kind = "unread-times",
         .message = fmt::format("{}:{}: nothing is learnt from {} with a start or an end such as "
                                "{}; write times as 2024-05-01 09:30:00",
                                csv.file_name(), first_unreadable_line_,
                                counted(unreadable_, "task"), in_quotes(first_unreadable_)),
         .line = first_unreadable_line_});
  } else if (doubt) {
    warnings.push_back(*doubt);
  }
  return warnings;
}

}  // namespace tducb::cli
