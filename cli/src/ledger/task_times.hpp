// A task's duration and time of failure, from numbers, clock times, or a start and an end.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "ledger/repeated_tasks.hpp"
#include "ledger/settings.hpp"
#include "tables/reader.hpp"
#include "tables/times.hpp"
#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::cli {

/// Whether a ledger has a duration column, or a start and an end.
bool has_times(const CsvReader& csv);

/// Whether it can say that a task failed.
bool has_failures(const CsvReader& csv);

/// Whether it can say anything of how a task turned out.
bool has_outcomes(const CsvReader& csv);

class TaskTimes {
 public:
  using Task = properties::detail::CompactJob::Task;

  explicit TaskTimes(const LedgerSettings& settings)
      : unit_(settings.time_unit),
        is_order_given_(settings.date_order.has_value()),
        order_(settings.date_order) {}

  /// Of the current row; nothing if it tells of no finished task. Refuses impossible times.
  std::optional<Task> read(CsvReader& csv);

  /// What the row's `failed` cell adds to its `task`, as CompactJob::bare_failures has it.
  static std::optional<bool> read_bare_failure(const CsvReader& csv, std::optional<Task>& task);

  // These describe the rows read so far.

  [[nodiscard]] std::optional<std::string> note() const { return note_; }
  [[nodiscard]] Warnings warnings(const CsvReader& csv) const;

 private:
  /// In the user's unit.
  struct Point {
    reference::Rational time;
    std::optional<Moment> moment;        // Nothing for a plain number.
    reference::Rational if_month_first;  // Another time, while the order of day and month is open.
  };

  bool read_duration(CsvReader& csv, std::size_t column, CompactNumber& value);
  std::optional<Point> read_date(const CsvReader& csv, std::size_t column);
  std::optional<Point> read_point(CsvReader& csv, std::size_t column);
  void doubt_plain_numbers(const CsvReader& csv, const Point& start, const Task& task);
  reference::Rational between(const CsvReader& csv, const Point& start, const Point& end,
                              std::size_t column);
  /// The time from the start to the failure, if the failure is written as the start is.
  std::optional<reference::Rational> failure_as_point(CsvReader& csv,
                                                      const reference::Rational& duration);
  reference::Rational in_unit(const CsvReader& csv, std::size_t column,
                              const reference::Rational& seconds);

  TimeUnit unit_;
  std::optional<std::string> note_;
  bool is_order_given_;
  std::optional<DateOrder> order_;
  RepeatedTasks repeats_;
  std::optional<Warning> serial_dates_;
  std::optional<Warning> bare_times_;
  bool all_may_be_bare_times_ = true;
  std::optional<bool> failures_are_points_;
  std::uint64_t unreadable_ = 0;
  std::uint64_t first_unreadable_line_ = 0;
  std::string first_unreadable_;
};

}  // namespace tducb::cli
