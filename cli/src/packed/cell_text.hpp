// What a workbook's cell stands for, as text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tducb::cli {

/// Times are stored as days, and only a cell's format says that it holds one.
enum class CellFormat : std::uint8_t {
  number,
  clock,
  date,
  days,  ///< With a day but no year, as in dd:hh:mm:ss: a span of time, or else a date.
};

/// The year from which a workbook counts its days.
enum class Epoch : std::uint8_t { from_1900, from_1904 };

/// `code` is empty for a built-in format.
CellFormat cell_format(unsigned id, std::string_view code);

/// The currency that a format shows, or nothing: "€" for `[$€-407] 0.00`.
std::string format_currency(unsigned id, std::string_view code);

/// A number to the 15 digits that Excel shows, so that a stored 0.10000000000000001 is one tenth.
/// A time as "25:01:30", and a date as "2024-05-01 09:30:00".
std::string number_cell(std::string_view stored, CellFormat format, Epoch epoch);

/// Undoes the escapes of characters, such as "_x000D_" and "_x00EB_".
std::string unescaped_cell(std::string_view stored);

}  // namespace tducb::cli
