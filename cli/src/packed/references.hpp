// The places of cells, as sheets and formulas write them: "C5", "$C$2:$C$4" or "C:C".
#pragma once

#include <optional>
#include <string_view>

namespace tducb::cli {

inline constexpr unsigned max_sheet_rows = 1'048'576;
inline constexpr unsigned max_sheet_columns = 16'384;

/// Both count from 1. Either is 0 if it was not written.
struct Place {
  unsigned row = 0;
  unsigned column = 0;
};

struct Area {
  Place first;
  Place last;

  [[nodiscard]] bool holds(Place place) const {
    return first.row <= place.row && place.row <= last.row && first.column <= place.column &&
           place.column <= last.column;
  }
};

/// Both 0 unless all of `text` is a place.
Place place_in(std::string_view text);

/// One cell, a block, or whole columns.
std::optional<Area> area_in(std::string_view text);

/// Whether the formula of the cell at `own` only sums up other rows of its column, as SUM(C2:C4)
/// and C2+C3 do. A share such as MIN(C5, 10 - SUM(E2:E4)), or a counter such as A4+1, does not.
bool sums_own_column(std::string_view formula, Place own);

}  // namespace tducb::cli
