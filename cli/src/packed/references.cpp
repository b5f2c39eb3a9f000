#include "packed/references.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "text.hpp"

namespace tducb::cli {
namespace {

/// By their starts, so that "sum" stands for SUMIF and SUMPRODUCT too.
constexpr auto statistics = std::to_array<std::string_view>(
    {"sum", "min", "max", "average", "median", "count", "subtotal", "aggregate", "stdev", "var",
     "geomean", "mode", "large", "small", "percentile", "quartile"});

bool is_statistic(std::string_view function) {
  function.remove_prefix(function.starts_with("_xlfn.") ? 6 : 0);
  return std::ranges::any_of(statistics,
                             [&](std::string_view name) { return function.starts_with(name); });
}

}  // namespace

Place place_in(std::string_view text) {
  Place place;
  for (const char letter : text) {
    if (is_letter(letter) && place.row == 0 && place.column <= max_sheet_columns) {
      place.column = place.column * 26 + (letter & 0x1f);
    } else if (is_digit(letter) && place.row <= max_sheet_rows) {
      place.row = place.row * 10 + (letter - '0');
    } else if (letter != '$') {
      return {};
    }
  }
  return place;
}

std::optional<Area> area_in(std::string_view text) {
  const std::size_t colon = text.find(':');
  Area area{place_in(text.substr(0, colon)), place_in(text.substr(colon + 1))};
  if (colon != std::string_view::npos && area.first.row == 0 && area.last.row == 0) {
    area.first.row = 1;
    area.last.row = max_sheet_rows;
  }
  const bool is_area = area.first.row > 0 && area.first.column > 0 && area.holds(area.last);
  return is_area ? std::optional(area) : std::nullopt;
}

bool sums_own_column(std::string_view formula, Place own) {
  const std::string text = lower_case(trimmed(formula));
  // The totals row of a table names its column, as in SUBTOTAL(109, Offers[bid]).
  if (text.starts_with("subtotal(") && text.ends_with("])") && !contains(text, '@') &&
      !contains(text, '#')) {
    return true;
  }
  bool has_statistic = false;
  bool has_others = false;  // Anything but cells of its own column.
  std::size_t cells = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find_first_of("(),;+*/ =<>", start), text.size());
    const std::string_view word = std::string_view(text).substr(start, end - start);
    const bool is_function = end < text.size() && text[end] == '(';
    const std::optional<Area> area = is_function ? std::nullopt : area_in(word);
    has_statistic = has_statistic || (is_function && is_statistic(word));
    if (area && area->first.row == own.row && area->last.row == own.row) {
      return false;
    }
    if (area && area->first.column <= own.column && own.column <= area->last.column) {
      cells += area->last.row - area->first.row + 1;
    } else {
      has_others = has_others || !word.empty();
    }
  }
  const bool only_adds = !has_others && text.find_first_of("*/") == std::string::npos;
  return cells >= 2 && text.find_first_of("-!") == std::string::npos &&
         (only_adds || (has_statistic && text.ends_with(')')));
}

}  // namespace tducb::cli
