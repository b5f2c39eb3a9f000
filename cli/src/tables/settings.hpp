// What a command wants of a CSV file, and what the user says about it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "options/command.hpp"

namespace tducb::cli {

enum class Content : std::uint8_t { name, number, money, time };

struct Column {
  std::string_view name;
  Content content = Content::number;
  bool required = false;
  bool may_be_empty = false;  ///< If so, NULL and its like are empty too.
  /// Headings that serve if none is `name`, separated by spaces.
  std::string_view other_names;
  /// A longer heading that holds `name` is pointed out, unless it holds one of these words too.
  std::string_view unlike;
  /// If there are such headings, a required column has a default, and may be missing. But if the
  /// file has one of them, or one that resembles `name`, the column is more likely there under
  /// another name, and the file is refused.
  std::string_view default_unless;
};

/// Headings of columns that tell one auction from another, separated by spaces.
inline constexpr std::string_view auction_headings =
    "job auction round lot tender product item side market period interval hour delivery_date";

enum class Totals : std::uint8_t { refuse, skip, keep };

/// Only rows that hold one of `values` under `heading` are read.
struct RowFilter {
  std::string heading;
  std::vector<std::string> values;
};

struct CsvSettings {
  std::map<std::string, std::string, std::less<>> headers;  ///< By column name.
  /// For a run that reads two files: a header in `headers` or `filters` may be missing from one of
  /// them, and only one need be a workbook.
  bool headers_are_shared = false;
  std::optional<std::string> encoding;
  std::optional<char> decimal_mark;
  Totals totals = Totals::refuse;  ///< For a row that is labelled "Total", "Average" or the like.
  std::vector<RowFilter> filters;
  std::optional<std::string> sheet;
  /// If set, a labelled row with every required cell is data unless --totals says otherwise, and
  /// only draws a warning. The exception is a last row of totals.
  bool trusts_full_rows = false;
};

/// --column, --where, --sheet, --encoding, --decimal and --totals.
OptionGroup csv_options();

/// `columns` are all that the command reads.
CsvSettings read_csv_settings(const Arguments& arguments, std::span<const Column> columns);

}  // namespace tducb::cli
