// One row of a table of offers, as it waits in a temporary file.
#pragma once

#include "tables/reader.hpp"

namespace tducb::cli {

// These write a record, cell by cell.

void start_row(std::string& record, std::uint64_t line);
/// Empty text makes an empty cell.
void put_text(std::string& record, std::string_view text);
/// A field of the reader's present row, as text.
void put_field_as_written(std::string& record, const CsvReader& csv, std::size_t field);
void put_number(std::string& record, const CompactNumber& number);

/// Reads such a record.
class OfferRow {
 public:
  explicit OfferRow(std::string_view record);

  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] bool is_empty(std::size_t cell) const { return starts_[cell + 1] == starts_[cell]; }
  [[nodiscard]] std::string_view text(std::size_t cell) const;
  /// Whether a cell that was kept as text is a workbook's number.
  [[nodiscard]] bool is_stored_number(std::size_t cell) const;
  /// Zero if the cell is empty.
  [[nodiscard]] reference::Rational number(std::size_t cell) const;

 private:
  std::uint64_t line_;
  std::string cells_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace tducb::cli
