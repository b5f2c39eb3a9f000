// Finding a file's header, its separator, and the columns that a command wants.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tables/rows.hpp"
#include "tables/settings.hpp"

namespace tducb::cli {

struct Header {
  Row row;
  char separator = ',';
  std::string line_end = "\n";
  std::vector<std::optional<std::size_t>> fields;  ///< Of each wanted column.
  std::vector<std::string> notes;
  bool may_be_data = false;  ///< It names no column, and columns are chosen by their places.

  [[nodiscard]] bool has(std::string_view heading) const { return find(heading).has_value(); }
  /// By its heading, or else by its place: "3" or "#3".
  [[nodiscard]] std::optional<std::size_t> find(std::string_view heading) const;

  /// The fields that no wanted column reads, among `headings`, which are separated by spaces.
  [[nodiscard]] std::vector<std::size_t> unused(std::string_view headings) const;

  /// For messages, in quotes and as an option would take it.
  [[nodiscard]] std::string quoted(std::size_t field) const;

  /// All of them.
  [[nodiscard]] std::string listed() const;
};

/// The header is the first of the opening lines to name the most columns, under any separator.
/// Consumes the lines up to its end. Throws Error if a required column is missing, a wanted one is
/// there twice, or a row of data stands above it. A file may have no header if columns are chosen
/// by their places. It is then given the headings #1, #2 and so on.
Header read_header(LineReader& lines, std::span<const Column> columns, const CsvSettings& settings,
                   std::optional<char> separator = std::nullopt);

}  // namespace tducb::cli
