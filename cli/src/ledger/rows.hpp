// A ledger's rows, job by job, whatever their order in the file.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string>

#include "io/records.hpp"
#include "ledger/columns.hpp"
#include "ledger/deadline_column.hpp"
#include "ledger/task_times.hpp"
#include "render/terminal.hpp"
#include "tables/merged_amounts.hpp"

namespace tducb::cli {

struct LedgerLine {
  std::uint64_t line = 0;
  std::string job;
  std::string worker;  ///< Empty if the file names none.
  CompactNumber bid;
  CompactNumber capacity;
  CompactNumber allocation;
  CompactNumber payment;
  std::optional<CompactNumber> demand;
  std::optional<CompactNumber> ceiling;
  std::optional<TaskTimes::Task> task;
  std::optional<bool> bare_failure;  ///< As in CompactJob.
  std::uint64_t timing = 0;  ///< A hash of the task's times as written; 0 if there are none.
};

/// The jobs are not in order, as LedgerSettings::presumes_order said that they were.
class OutOfOrder : public std::exception {};

/// Jobs come in the natural order of their names. The exception is a file whose names are not all
/// whole numbers and whose rows are grouped by job: its own order is the only evidence, and is
/// kept. A file that is not in order is sorted in a temporary file.
class GroupedRows {
 public:
  /// Both must outlive it.
  GroupedRows(Input& input, const LedgerSettings& settings);

  /// False at the end. Rows of one job keep their order.
  bool next(LedgerLine& row);

  [[nodiscard]] const CsvReader& csv() const { return *csv_; }
  [[nodiscard]] const TaskTimes& times() const { return times_; }
  [[nodiscard]] const DeadlineColumn& deadlines() const { return *deadlines_; }

  /// On cells that are merged over several rows.
  [[nodiscard]] Warnings warnings() const;

  /// Says how the jobs were ordered, if their names and their places disagree.
  [[nodiscard]] const std::optional<std::string>& doubt_about_order() const { return doubt_; }

  /// From 0 to 1.
  [[nodiscard]] double fraction_read() const;

 private:
  void restart();
  void require_columns();
  /// False if the row starts a job that belongs before the last.
  bool follow_job();
  bool is_in_order();
  void sort();
  bool read(LedgerLine& row);
  void read_outcome(LedgerLine& row);

  Input& input_;
  const LedgerSettings& settings_;
  TaskTimes times_;
  std::optional<DeadlineColumn> deadlines_;
  MergedAmounts merged_shares_{ledger_column::allocation};
  MergedAmounts merged_payments_{ledger_column::payment};
  std::string last_cell_;  // Of the job column, as written.
  std::string last_job_;
  std::string last_key_;
  std::optional<CsvReader> csv_;
  std::optional<std::string> first_sha256_;
  std::optional<RecordSorter> sorter_;
  std::optional<std::string> doubt_;
  std::uint64_t rows_read_ = 0;
  std::uint64_t sorted_rows_ = 0;
  std::uint64_t rows_returned_ = 0;
};

}  // namespace tducb::cli
