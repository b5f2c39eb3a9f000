#include "ledger/settings.hpp"

#include <algorithm>
#include <array>

namespace tducb::cli {
namespace {

const std::array<TimeUnit, 4> time_units{
    {{"seconds", 1}, {"minutes", 60}, {"hours", 3600}, {"days", 86'400}}};

}  // namespace

Option job_numbers_option() {
  return {.name = "job-numbers",
          .value = "SOURCE",
          .help = "For a ledger whose jobs are not named 1, 2, 3, ...: what counts as their number",
          .choices = {"position", "name"}};
}

JobNumbers read_job_numbers(const Arguments& arguments, reference::Rule rule) {
  if (arguments.given("job-numbers")) {
    return arguments.text("job-numbers") == "name" ? JobNumbers::name : JobNumbers::position;
  }
  return rule == reference::Rule::td_ucb_separated ? JobNumbers::position_or_refuse
                                                   : JobNumbers::position_or_note;
}

Option time_unit_option() {
  Option option{.name = "time-unit",
                .value = "UNIT",
                .help = "The unit of the deadline and the means, for times such as 00:01:30",
                .fallback = time_units.front().name};
  for (const TimeUnit& unit : time_units) {
    option.choices.push_back(unit.name);
  }
  return option;
}

TimeUnit read_time_unit(const Arguments& arguments) {
  return *std::ranges::find(time_units, arguments.text("time-unit"), &TimeUnit::name);
}

Option date_order_option() {
  return {.name = "date-order",
          .value = "ORDER",
          .help = "How to read 01/05/2024, for a ledger whose dates do not show it",
          .choices = {"day-first", "month-first"}};
}

std::optional<DateOrder> read_date_order(const Arguments& arguments) {
  if (!arguments.given("date-order")) {
    return std::nullopt;
  }
  return arguments.text("date-order") == "day-first" ? DateOrder::day_first
                                                     : DateOrder::month_first;
}

}  // namespace tducb::cli
