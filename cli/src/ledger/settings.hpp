// How a ledger is to be read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "tables/settings.hpp"
#include "tables/times.hpp"
#include "tducb/fast/promises.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::cli {

/// Where a job's number comes from. It sets the learner's confidence, and which jobs explore.
enum class JobNumbers : std::uint8_t {
  position,
  name,
  position_or_note,    ///< By position, with a note if a numeric name says otherwise.
  position_or_refuse,  ///< By position, unless a numeric name says otherwise.
};

/// --job-numbers.
Option job_numbers_option();
JobNumbers read_job_numbers(const Arguments& arguments, reference::Rule rule);

/// The unit of the deadline and the means, into which clock times are converted.
struct TimeUnit {
  std::string name = "seconds";
  int seconds = 1;
};

/// --time-unit.
Option time_unit_option();
TimeUnit read_time_unit(const Arguments& arguments);

/// --date-order.
Option date_order_option();
std::optional<DateOrder> read_date_order(const Arguments& arguments);

struct LedgerSettings {
  CsvSettings csv;
  /// A job's own demand and ceiling win over these. With neither, the demand is 1.
  std::optional<reference::Rational> demand;
  std::optional<reference::Rational> ceiling;
  reference::Rational floor;
  /// Against floor and ceiling, which is then required. If not, bids, capacities and payments may
  /// be missing, and are then zero.
  bool check_bids = true;
  /// A log of tasks that has no shares gives each task this part of its job.
  reference::Rational task_fraction = 1;
  bool with_history = false;  ///< Whether the order of jobs and the ids of workers matter.
  bool with_tasks = false;
  bool learns = true;  ///< From those tasks, if it reads them.
  fast::Promised promised;
  JobNumbers numbers = JobNumbers::position;
  TimeUnit time_unit;
  std::optional<DateOrder> date_order;  ///< Else the dates must show it.
  bool payments_are_per_unit = false;
  /// Saves a pass over the file, but reading may then throw OutOfOrder. See read_ledger().
  bool presumes_order = false;
  /// Added to the refusal of a job that may be sound in another kind of auction.
  std::string_view advice;
};

}  // namespace tducb::cli
