// What a command wants of a CSV file, and what the user says about it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "options/command.hpp"

namespace tducb::cli {

enum class Content : std::uint8_t { name, number, money };

struct Column {
  std::string_view name;
  Content content = Content::number;
  bool required = false;
  bool may_be_empty = false;
};

enum class Totals : std::uint8_t { refuse, skip, keep };

struct CsvSettings {
  std::map<std::string, std::string, std::less<>> headers;  ///< By column name.
  /// For a run that reads two files: a header in `headers` may be missing from one of them.
  bool headers_are_shared = false;
  std::optional<std::string> encoding;
  std::optional<char> decimal_mark;
  Totals totals = Totals::refuse;  ///< For a last row that is labelled "Total".
};

/// --column, --encoding, --decimal and --totals.
OptionGroup csv_options();

/// `columns` are all that the command reads.
CsvSettings read_csv_settings(const Arguments& arguments, std::span<const Column> columns);

}  // namespace tducb::cli
