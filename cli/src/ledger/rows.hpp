// A ledger's rows, job by job, whatever their order in the file.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/records.hpp"
#include "ledger/columns.hpp"
#include "render/terminal.hpp"
#include "tables/reader.hpp"

namespace tducb::cli {

/// Numbers are in the syntax of reference::parse_number(), or empty.
struct PlainRow {
  std::uint64_t line = 0;
  std::array<std::string, ledger_columns.size()> cells;
};

/// "17" for "17", "017" and "17.0"; nothing for a name that is not a whole number.
std::optional<std::string_view> whole_number_in(std::string_view job);

/// Jobs come in the natural order of their names. The exception is a file whose names are not all
/// whole numbers and whose rows are grouped by job: its own order is the only evidence, and is
/// kept. The file is read twice, and sorted in a temporary file if it is not in order.
class GroupedRows {
 public:
  /// Without `with_tasks`, durations and failures are not read.
  GroupedRows(Input& input, const CsvSettings& settings, bool with_tasks);

  /// False at the end. Rows of one job keep their order.
  bool next(PlainRow& row);

  [[nodiscard]] const CsvReader& csv() const { return *csv_; }

  /// Says how the jobs were ordered, if their names and their places disagree.
  [[nodiscard]] const std::optional<std::string>& doubt_about_order() const { return doubt_; }

  /// From 0 to 1.
  [[nodiscard]] double fraction_read() const;

 private:
  void restart();
  bool is_in_order();
  void sort();
  bool read(PlainRow& row);

  Input& input_;
  CsvSettings settings_;
  bool with_tasks_;
  std::optional<CsvReader> csv_;
  std::optional<std::string> first_sha256_;
  std::optional<RecordSorter> sorter_;
  std::optional<std::string> doubt_;
  std::uint64_t sorted_rows_ = 0;
  std::uint64_t rows_returned_ = 0;
};

}  // namespace tducb::cli
