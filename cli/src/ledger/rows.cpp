#include "ledger/rows.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <charconv>

#include "io/interrupt.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::uint64_t rows_between_updates = 4096;

/// Spellings of one number share a key, so that they meet and can be refused.
std::string key_of(std::string_view job) { return natural_key(whole_number_in(job).value_or(job)); }

// A record is the key, which holds one NUL, then the line and the cells, each after a NUL.

void encode(const PlainRow& row, const std::string& key, std::string& record) {
  (record = key) += '\0';
  fmt::format_to(std::back_inserter(record), FMT_COMPILE("{:012x}"), row.line);
  for (const std::string& cell : row.cells) {
    (record += '\0') += cell;
  }
}

std::string_view take_part(std::string_view& record) {
  const std::string_view part = record.substr(0, record.find('\0'));
  record.remove_prefix(std::min(part.size() + 1, record.size()));
  return part;
}

void decode(std::string_view record, PlainRow& row) {
  take_part(record);
  take_part(record);
  const std::string_view line = take_part(record);
  std::from_chars(line.data(), line.data() + line.size(), row.line, 16);
  for (std::string& cell : row.cells) {
    cell = take_part(record);
  }
}

}  // namespace

std::optional<std::string_view> whole_number_in(std::string_view job) {
  // Tools that hold every number as a double write "17.0". In "1.000" the point may group digits.
  job.remove_suffix(job.ends_with(".0") ? 2 : 0);
  if (job.empty() || !std::ranges::all_of(job, is_digit)) {
    return std::nullopt;
  }
  return job.substr(std::min(job.find_first_not_of('0'), job.size() - 1));
}

GroupedRows::GroupedRows(Input& input, const CsvSettings& settings, bool with_tasks)
    : input_(input), settings_(settings), with_tasks_(with_tasks) {
  input_.allow_rewind();
  restart();
  if (is_in_order()) {
    first_sha256_ = input_.fingerprint().sha256;
    restart();
  } else {
    restart();
    sort();
  }
}

void GroupedRows::restart() {
  input_.rewind();
  csv_.emplace(input_, ledger_columns, settings_);
}

bool GroupedRows::is_in_order() {
  Progress progress;
  std::string last_job;
  std::string last_key;
  while (csv_->next()) {
    if (csv_->line() % rows_between_updates == 0) {
      progress.show("scanning " + input_.name(), input_.fraction_read());
    }
    if (csv_->text(ledger_column::job) != last_job) {
      last_job = csv_->text(ledger_column::job);
      std::string key = key_of(csv_->name(ledger_column::job));
      if (key < last_key) {
        return false;
      }
      last_key = std::move(key);
    }
  }
  return true;
}

void GroupedRows::sort() {
  Progress progress;
  sorter_.emplace();
  PlainRow row;
  std::string job;
  std::string key;
  std::string record;
  std::uint64_t stretches = 0;  // Of rows with one job name.
  bool all_whole = true;
  while (read(row)) {
    if (row.cells[ledger_column::job] != job) {
      job = row.cells[ledger_column::job];
      key = key_of(job);
      all_whole = all_whole && whole_number_in(job);
      ++stretches;
    }
    encode(row, key, record);
    sorter_->add(record);
    if (++sorted_rows_ % rows_between_updates == 0) {
      progress.show("grouping " + input_.name() + " by job", input_.fraction_read());
    }
  }
  sorter_->start_reading();
  if (all_whole) {
    return;
  }
  std::uint64_t jobs = 0;
  for (job.clear(); next(row); job = row.cells[ledger_column::job]) {
    jobs += row.cells[ledger_column::job] != job ? 1 : 0;
  }
  if (jobs == stretches) {
    doubt_ = "jobs are taken to have run in the order of the file, not of their names";
    first_sha256_ = input_.fingerprint().sha256;
    sorter_.reset();
    restart();
  } else {
    doubt_ =
        "rows are not grouped by job, so jobs are taken to have run in the order of their names";
    sorter_->start_reading();
    rows_returned_ = 0;
  }
}

bool GroupedRows::read(PlainRow& row) {
  if (!csv_->next()) {
    if (first_sha256_ && *first_sha256_ != input_.fingerprint().sha256) {
      throw Error(input_.name() + ": the file changed while it was being read");
    }
    return false;
  }
  row.line = csv_->line();
  row.cells[ledger_column::job] = csv_->name(ledger_column::job);
  row.cells[ledger_column::worker] = csv_->name(ledger_column::worker);
  const std::size_t end = with_tasks_ ? row.cells.size() : ledger_column::duration;
  for (std::size_t column = ledger_column::bid; column < end; ++column) {
    row.cells[column] = csv_->plain_number(column);
  }
  return true;
}

bool GroupedRows::next(PlainRow& row) {
  if (!sorter_) {
    return read(row);
  }
  stop_if_interrupted();
  const std::optional<std::string_view> record = sorter_->next();
  if (record) {
    decode(*record, row);
    ++rows_returned_;
  }
  return record.has_value();
}

double GroupedRows::fraction_read() const {
  return sorter_ ? static_cast<double>(rows_returned_) / static_cast<double>(sorted_rows_)
                 : input_.fraction_read().value_or(0);
}

}  // namespace tducb::cli
