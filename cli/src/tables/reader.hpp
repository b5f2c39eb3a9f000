// The one reader of every table, be it CSV, gzip or a workbook. docs/files.md says what it accepts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/data_rows.hpp"
#include "tables/writer.hpp"
#include "tducb/reference/number.hpp"

namespace tducb::cli {

///     CsvReader csv(input, columns, read_csv_settings(arguments, columns));
///     while (csv.next()) { names.push_back(csv.name(0)); costs.push_back(csv.number(1)); }
///     tell_notes(csv.notes());
///     tell_warnings(csv.warnings());
///
/// Columns are given by their place in `columns`. Every fault throws an Error with file, line,
/// column and cause. Memory does not grow with the file.
class CsvReader {
 public:
  /// `input` and `columns` must outlive the reader.
  CsvReader(Input& input, std::span<const Column> columns, CsvSettings settings);

  CsvReader(const CsvReader&) = delete;
  CsvReader& operator=(const CsvReader&) = delete;

  [[nodiscard]] bool has(std::size_t column) const { return header().fields[column].has_value(); }

  /// Moves to the next row; false at the end.
  bool next() { return rows_.next(); }

  [[nodiscard]] std::uint64_t line() const { return rows_.row().line; }

  /// Trimmed; empty if the file has no such column.
  [[nodiscard]] std::string_view text(std::size_t column) const {
    return rows_.cell(rows_.row(), column);
  }

  /// Any field of the row, by its place in the header.
  [[nodiscard]] std::string_view field(std::size_t place) const {
    return place < rows_.row().size() ? rows_.row()[place] : "";
  }

  /// Whether that field is a workbook's number, which has a decimal point whatever the file's mark.
  [[nodiscard]] bool is_stored_number(std::size_t place) const {
    return rows_.row().traits_of(place).is_number;
  }

  [[nodiscard]] CellTraits traits(std::size_t column) const {
    return rows_.traits(rows_.row(), column);
  }

  /// None of these may be empty.
  [[nodiscard]] std::string name(std::size_t column) const;
  reference::Rational number(std::size_t column) { return compact_number(column).exact(); }
  CompactNumber compact_number(std::size_t column);

  /// False, and `value` is zero, if the column may be empty and the cell is.
  bool read_number(std::size_t column, CompactNumber& value) {
    const std::string_view cell = text(column);
    // Until the decimal mark is known, only whole numbers are beyond doubt.
    const bool is_there = value.read_short(cell, mark_) || read_unusual_number(column, value);
    if (is_there && !settings_.trusts_full_rows) {
      rows_.watch_number(column, value.roughly());
    }
    return is_there;
  }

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

  /// Looks through the whole file, unless it is a pipe or too short, for a run of more than `most`
  /// rows with one value of `column`; with no column, for that many rows. Gives the first line past
  /// the limit. Only the first call looks.
  [[nodiscard]] std::optional<std::uint64_t> line_past(std::size_t most,
                                                       std::optional<std::size_t> column) const;

  [[nodiscard]] const Header& header() const { return rows_.header(); }
  [[nodiscard]] const std::string& file_name() const { return rows_.lines().name(); }
  [[nodiscard]] Packing packing() const { return rows_.packing(); }
  [[nodiscard]] bool is_filtered() const { return rows_.is_filtered(); }

  // These describe the rows read so far.

  /// What the reader had to assume, for the user to see.
  [[nodiscard]] std::vector<std::string> notes() const;
  /// Where it may have read something else than was meant.
  [[nodiscard]] const Warnings& warnings() const { return rows_.warnings(); }
  /// A line where an amount is merged over rows of which --where keeps only some. 0 if none is.
  [[nodiscard]] std::uint64_t line_split_by_filter(std::size_t column) const {
    return rows_.line_split_by_filter(column);
  }
  [[nodiscard]] Dialect dialect() const;
  /// Nothing if no number has shown it, and no option.
  [[nodiscard]] std::optional<char> decimal_mark() const { return mark_; }
  [[nodiscard]] bool is_mark_given() const { return settings_.decimal_mark.has_value(); }
  /// Whether "1.200" has a decimal point if no number shows the mark. A file with decimal commas
  /// seldom separates by commas.
  [[nodiscard]] bool presumes_point() const {
    return packing() != Packing::workbook && header().separator == ',';
  }
  [[nodiscard]] std::size_t fields_per_row() const { return rows_.width(); }
  /// Whether the last row was left out, as one of totals is.
  [[nodiscard]] bool has_footer() const { return rows_.has_footer(); }

 private:
  bool read_unusual_number(std::size_t column, CompactNumber& value);
  void learn_mark(char mark, std::string_view cell, std::uint64_t line);
  void look_for_mark();
  void check_currency(std::size_t column, std::string_view currency);

  Input& input_;
  std::span<const Column> columns_;
  CsvSettings settings_;
  DataRows rows_;
  std::size_t estimated_rows_ = 0;
  mutable bool has_looked_through_ = false;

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
