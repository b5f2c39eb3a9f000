// The one reader of every CSV file. docs/files.md says what it accepts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/header.hpp"
#include "tables/writer.hpp"
#include "tducb/reference/number.hpp"

namespace tducb::cli {

///     CsvReader csv(input, columns, read_csv_settings(arguments, columns));
///     while (csv.next()) { names.push_back(csv.name(0)); costs.push_back(csv.number(1)); }
///     tell_notes(csv.notes());
///
/// Columns are given by their place in `columns`. Every fault throws an Error with file, line,
/// column and cause. Memory does not grow with the file.
class CsvReader {
 public:
  /// `input` and `columns` must outlive the reader.
  CsvReader(Input& input, std::span<const Column> columns, CsvSettings settings);

  [[nodiscard]] bool has(std::size_t column) const { return header_.fields[column].has_value(); }

  /// Moves to the next row; false at the end.
  bool next();

  [[nodiscard]] std::uint64_t line() const { return row_.line; }

  /// Trimmed; empty if the file has no such column.
  [[nodiscard]] std::string_view text(std::size_t column) const { return cell(row_, column); }

  /// Neither may be empty.
  [[nodiscard]] std::string name(std::size_t column) const;
  reference::Rational number(std::size_t column);

  /// The cell in the syntax of reference::parse_number(), or empty. Valid until the next call.
  std::string_view plain_number(std::size_t column);

  /// The value of what plain_number() gave for that line and column.
  [[nodiscard]] reference::Rational value_of(std::string_view plain, std::uint64_t line,
                                             std::size_t column) const;

  [[noreturn]] void refuse(std::size_t column, std::string_view cause) const {
    refuse_at(line(), column, cause);
  }
  [[noreturn]] void refuse_at(std::uint64_t line, std::size_t column, std::string_view cause) const;
  [[noreturn]] void refuse_header(std::string_view cause) const;

  /// About how many rows the file has, to reserve memory by; 0 for a pipe.
  [[nodiscard]] std::size_t estimated_rows() const { return estimated_rows_; }

  [[nodiscard]] const Header& header() const { return header_; }

  // These describe the rows read so far.

  /// What the reader had to assume, for the user to see.
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] Dialect dialect() const;
  [[nodiscard]] std::size_t fields_per_row() const { return width_.value_or(header_.row.size()); }
  /// Whether the last row was left out, as one of totals is.
  [[nodiscard]] bool has_footer() const { return has_footer_; }

 private:
  [[nodiscard]] std::string_view cell(const Row& row, std::size_t column) const;
  bool read_ahead();
  void check_width();
  bool is_totals_row();
  void learn_mark(char mark, std::string_view cell, std::uint64_t line);
  void look_for_mark();
  void check_currency(std::size_t column, std::string_view currency);

  Input& input_;
  std::span<const Column> columns_;
  CsvSettings settings_;
  LineReader lines_;
  Header header_;
  RowParser parser_;
  std::size_t named_fields_;
  std::size_t estimated_rows_ = 0;

  Row row_;
  std::deque<Row> ahead_;
  std::optional<std::size_t> width_;  // Of the first row.
  bool has_footer_ = false;

  std::optional<char> mark_;
  std::string mark_reason_;  // Completes "the decimal mark is a point, going by ...".
  std::string_view currency_;
  std::uint64_t currency_line_ = 0;
  std::string thousands_note_;
  std::string plain_;
};

/// Writes each to standard error.
void tell_notes(std::span<const std::string> notes);

}  // namespace tducb::cli
