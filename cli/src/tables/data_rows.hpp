// The rows of a table that hold data: not its headers, its summaries, or those that --where leaves
// out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "packed/unpacking.hpp"
#include "render/warnings.hpp"
#include "tables/extremes.hpp"
#include "tables/header.hpp"
#include "tables/summary_labels.hpp"

namespace tducb::cli {

/// Whether a cell holds no amount, or 0. Nothing is nothing, however often it counts.
inline bool is_nothing(std::string_view cell) {
  return cell.find_first_of("123456789") == std::string_view::npos;
}

/// Every fault throws an Error with file, line and cause.
class DataRows {
 public:
  /// All three must outlive it.
  DataRows(Input& input, std::span<const Column> columns, const CsvSettings& settings);

  /// False at the end.
  bool next();

  [[nodiscard]] const Row& row() const { return row_; }

  /// A row that follows, from 0 for the next, unless the file ends first. It may be a summary.
  const Row* ahead(std::size_t distance);

  /// Empty if the file or the row has no such column.
  [[nodiscard]] std::string_view cell(const Row& row, std::size_t column) const {
    const std::optional<std::size_t>& field = header_.fields[column];
    return field && *field < row.size() ? row[*field] : std::string_view{};
  }

  [[nodiscard]] CellTraits traits(const Row& row, std::size_t column) const {
    const std::optional<std::size_t>& field = header_.fields[column];
    return field ? row.traits_of(*field) : CellTraits{};
  }

  /// Takes each number that was read from the current row.
  void watch_number(std::size_t column, double value) { group_.add(column, value); }

  /// Warns if the current row's money is in another currency than the first that was named.
  void watch_currency(std::string_view currency);

  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] LineReader& lines() { return lines_; }
  [[nodiscard]] const LineReader& lines() const { return lines_; }
  [[nodiscard]] Packing packing() const { return unpacked_.packing; }
  [[nodiscard]] bool is_filtered() const { return !filters_.empty(); }

  // These describe the rows read so far.

  [[nodiscard]] std::size_t width() const { return width_.value_or(header_.row.size()); }
  [[nodiscard]] bool has_footer() const { return has_footer_; }
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  /// A line where an amount is merged over rows of which --where keeps only some. 0 if none is.
  [[nodiscard]] std::uint64_t line_split_by_filter(std::size_t column) const {
    return split_lines_[column];
  }

 private:
  struct Filter {
    std::size_t field;
    std::vector<std::string> keys;
    std::string wording;
    std::vector<std::string> seen;  // The first few values, for a message.
    std::optional<std::string> last;
    bool last_passed = false;

    bool passes(std::string_view cell);
  };

  struct Labelled {
    Label label = Label::none;
    std::size_t field = 0;
    bool is_formula = false;  // The field sums up its column, whatever the row is called.
  };

  void locate_filters();
  /// The next row of the file that is no header, and passes the filters.
  bool read(Row& row);
  bool passes_filters(const Row& row);
  void watch_tall_row(const Row& row);
  void check_covered_line(std::uint64_t next_line);
  void watch_split_cells(const Row& row, bool is_kept);
  void watch_currencies();
  [[nodiscard]] bool is_header(const Row& row) const;
  [[nodiscard]] Labelled labelled(const Row& row) const;
  bool is_summary();
  bool holds_extremes(std::string_view label);
  [[nodiscard]] std::optional<double> rough_number(const Row& row, std::size_t column,
                                                   char mark) const;
  void check_width(const Row& row);
  void check_quotes(const Row& row);
  [[noreturn]] void refuse_filters() const;
  void warn_once(std::string_view kind, std::uint64_t line, const std::string& cause);

  std::span<const Column> columns_;
  const CsvSettings& settings_;
  Unpacked unpacked_;
  LineReader lines_;
  Header header_;
  RowParser parser_;
  std::size_t named_fields_;
  std::size_t fewest_fields_;  // That a row may have.
  std::vector<std::size_t> name_fields_;
  std::vector<Filter> filters_;
  std::vector<std::size_t> currency_fields_;
  std::string currency_;
  std::uint64_t currency_line_ = 0;

  Extremes group_{columns_.size()};  // Of the rows since the last summary.
  Extremes earlier_{columns_.size()};
  bool is_after_summary_ = false;
  std::optional<std::string> namesake_note_;

  std::uint64_t last_kept_line_ = 0;
  std::uint64_t last_filtered_line_ = 0;
  std::uint64_t covered_line_ = 0;  // The next line, if merged cells would make a row of it.
  std::vector<std::uint64_t> split_lines_ = std::vector<std::uint64_t>(columns_.size());

  Row row_;
  std::deque<Row> ahead_;
  std::optional<std::size_t> width_;  // Of the first row.
  bool has_footer_ = false;
  bool follows_label_ = false;
  std::uint64_t rows_passed_ = 0;
  std::uint64_t rows_filtered_ = 0;
  std::uint64_t repeated_headers_ = 0;
  std::uint64_t summaries_ = 0;
  std::string first_summary_;
  Warnings warnings_;
};

}  // namespace tducb::cli
