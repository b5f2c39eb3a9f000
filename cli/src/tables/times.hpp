// Durations and moments, as clocks, databases and pandas write them. Results are in seconds.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "tducb/reference/number.hpp"

namespace tducb::cli {

/// "01:30:00", "0:01:30.25", "2 days 03:00:00", "1 day, 3:00:00", "2:03:00:00", "2.03:00:00" or
/// "PT1M30S". Not "01:30", which may be minutes or hours.
std::optional<reference::Rational> read_clock_duration(std::string_view cell);

/// How to read 01/05/2024.
enum class DateOrder : std::uint8_t { day_first, month_first };

struct Moment {
  reference::Rational seconds;
  bool has_date = false;
  bool has_zone = false;
};

/// "2024-05-01 09:30:00", "2024-05-01T09:30:00.5+02:00", "5/1/24 9:30 PM", "01.05.2024 09:30",
/// "1 May 2024 09:30", "May 1, 2024", "Wed May 01 09:30:00 PDT 2024", "20240501093000" or
/// "09:30:00".
std::optional<Moment> read_moment(std::string_view cell, DateOrder order);

/// Whether a number could as well be a time or a date: 0930, 930, 093000, 9.30 or 20240501.
bool may_be_bare_time(std::string_view cell);

}  // namespace tducb::cli
