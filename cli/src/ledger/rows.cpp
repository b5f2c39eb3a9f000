#include "ledger/rows.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <charconv>
#include <functional>
#include <utility>

#include "io/interrupt.hpp"
#include "ledger/time_advice.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::uint64_t rows_between_updates = 4096;

/// Spellings of one number share a key, so that they meet and can be refused.
std::string key_of(std::string_view job) { return natural_key(whole_number_in(job).value_or(job)); }

// A record is the key, which holds one NUL, then the line and the cells, each after a NUL.

void encode(const LedgerLine& row, const std::string& key, std::string& record) {
  (record = key) += '\0';
  fmt::format_to(std::back_inserter(record), FMT_COMPILE("{:012x}"), row.line);
  (record += '\0') += row.job;
  (record += '\0') += row.worker;
  record += '\0';
  fmt::format_to(std::back_inserter(record), FMT_COMPILE("{:x}"), row.timing);
  (record += '\0') += !row.bare_failure ? "" : *row.bare_failure ? "y" : "n";
  const auto address = [](const std::optional<CompactNumber>& value) {
    return value ? &*value : nullptr;
  };
  for (const CompactNumber* value :
       {&row.bid, &row.capacity, &row.allocation, &row.payment, address(row.demand),
        address(row.ceiling), row.task ? &row.task->duration : nullptr,
        row.task ? address(row.task->failed_at) : nullptr}) {
    record += '\0';
    if (value != nullptr && value->is_short() && value->sign() >= 0) {
      fmt::format_to(std::back_inserter(record), FMT_COMPILE("{}e{}"), value->digits(),
                     value->exponent());
    } else if (value != nullptr) {
      record += value->fraction_text();
    }
  }
}

std::string_view take_part(std::string_view& record) {
  const std::string_view part = record.substr(0, record.find('\0'));
  record.remove_prefix(std::min(part.size() + 1, record.size()));
  return part;
}

std::uint64_t take_hexadecimal(std::string_view& record) {
  const std::string_view part = take_part(record);
  std::uint64_t value = 0;
  std::from_chars(part.data(), part.data() + part.size(), value, 16);
  return value;
}

std::optional<CompactNumber> take_number(std::string_view& record) {
  const std::string_view part = take_part(record);
  if (part.empty()) {
    return std::nullopt;
  }
  // A fraction here is our own, in lowest terms, and may be longer than a file's may.
  CompactNumber value;
  return value.read_short(part) ? value : CompactNumber(reference::Rational(std::string(part)));
}

void decode(std::string_view record, LedgerLine& row) {
  take_part(record);
  take_part(record);
  row.line = take_hexadecimal(record);
  row.job = take_part(record);
  row.worker = take_part(record);
  row.timing = take_hexadecimal(record);
  const std::string_view failure = take_part(record);
  row.bare_failure = failure.empty() ? std::nullopt : std::optional(failure == "y");
  for (CompactNumber* value : {&row.bid, &row.capacity, &row.allocation, &row.payment}) {
    *value = *take_number(record);
  }
  row.demand = take_number(record);
  row.ceiling = take_number(record);
  row.task.reset();
  if (std::optional<CompactNumber> duration = take_number(record)) {
    row.task = {std::move(*duration), take_number(record)};
  }
}

CompactNumber product(const CompactNumber& a, const CompactNumber& b) {
  if (std::int64_t digits = 0;
      a.is_short() && b.is_short() && !__builtin_mul_overflow(a.digits(), b.digits(), &digits)) {
    return {digits, a.exponent() + b.exponent()};
  }
  return CompactNumber(a.exact() * b.exact());
}

}  // namespace

GroupedRows::GroupedRows(Input& input, const LedgerSettings& settings)
    : input_(input), settings_(settings), times_(settings) {
  input_.allow_rewind();
  restart();
  if (settings.presumes_order) {
    return;
  }
  if (is_in_order()) {
    first_sha256_ = input_.fingerprint().sha256;
    restart();
  } else {
    restart();
    sort();
  }
}

void GroupedRows::restart() {
  csv_.reset();
  input_.rewind();
  CsvSettings csv = settings_.csv;
  csv.trusts_full_rows = true;
  csv_.emplace(input_, settings_.check_bids ? ledger_columns : task_log_columns, std::move(csv));
  times_ = TaskTimes(settings_);
  deadlines_.emplace(*csv_, settings_.promised.deadline);
  merged_shares_ = MergedAmounts(ledger_column::allocation);
  merged_payments_ = MergedAmounts(ledger_column::payment);
  last_key_.clear();
  rows_read_ = 0;
  require_columns();
}

/// A column may be left to its default only where nothing rests on it.
void GroupedRows::require_columns() {
  CsvReader& csv = *csv_;
  if (settings_.with_history && !csv.has(ledger_column::worker)) {
    csv.refuse_header(fmt::format(
        "no column is named \"worker\", which is needed to know whose past is whose; the header "
        "has {}; choose one with --column worker=HEADER",
        csv.header().listed()));
  }
  for (const std::size_t column : {ledger_column::job, ledger_column::allocation}) {
    if (!settings_.check_bids && !has_times(csv) && !csv.has(column)) {
      csv.refuse_header(fmt::format(
          "no column says how long a task took; the header has {0}; give {1}. Failing that, "
          "--column {2}=HEADER is needed in a history with no times",
          csv.header().listed(), advice_on_times(csv), ledger_columns[column].name));
    }
  }
}

bool GroupedRows::follow_job() {
  ++rows_read_;
  if (!csv_->has(ledger_column::job)) {
    // Bids are rivals in one job. Tasks in a log are each a job of their own.
    last_job_ = settings_.check_bids ? "1" : std::to_string(rows_read_);
    return true;
  }
  if (csv_->text(ledger_column::job) == last_cell_ && !last_key_.empty()) {
    return true;
  }
  last_cell_ = csv_->text(ledger_column::job);
  last_job_ = csv_->name(ledger_column::job);
  const std::string before = std::exchange(last_key_, key_of(last_job_));
  return before <= last_key_;
}

bool GroupedRows::is_in_order() {
  Progress progress;
  while (csv_->next()) {
    if (csv_->line() % rows_between_updates == 0) {
      progress.show("scanning " + input_.name(), input_.fraction_read());
    }
    if (!follow_job()) {
      return false;
    }
  }
  return true;
}

void GroupedRows::sort() {
  Progress progress;
  sorter_.emplace();
  LedgerLine row;
  std::string job;
  std::string key;
  std::string record;
  std::uint64_t stretches = 0;  // Of rows with one job name.
  bool all_whole = true;
  while (read(row)) {
    if (row.job != job) {
      job = row.job;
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
  for (job.clear(); next(row); job = row.job) {
    jobs += row.job != job ? 1 : 0;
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

bool GroupedRows::read(LedgerLine& row) {
  if (!csv_->next()) {
    if (first_sha256_ && *first_sha256_ != input_.fingerprint().sha256) {
      throw Error(input_.name() + ": the file changed while it was being read");
    }
    return false;
  }
  if (!follow_job() && settings_.presumes_order) {
    throw OutOfOrder();
  }
  CsvReader& csv = *csv_;
  row.line = csv.line();
  if (row.job != last_job_) {
    row.job = last_job_;
  }
  row.worker = csv.has(ledger_column::worker) ? csv.name(ledger_column::worker) : "";
  csv.read_number(ledger_column::bid, row.bid);
  if (csv.has(ledger_column::capacity)) {
    csv.read_number(ledger_column::capacity, row.capacity);
  } else {
    row.capacity = CompactNumber(settings_.check_bids ? 1 : 0, 0);
  }
  read_outcome(row);
  for (const auto& [column, term] :
       {std::pair(ledger_column::demand, &row.demand), {ledger_column::ceiling, &row.ceiling}}) {
    if (!csv.has(column) || !csv.read_number(column, term->emplace())) {
      term->reset();
    }
  }
  if (settings_.with_tasks) {
    deadlines_->watch(csv);
    row.task = times_.read(csv);
    if (csv.has(ledger_column::failed)) {
      row.bare_failure = TaskTimes::read_bare_failure(csv, row.task);
    }
  }
  const std::string_view time =
      csv.text(csv.has(ledger_column::duration) ? ledger_column::duration : ledger_column::end);
  row.timing = settings_.check_bids && !time.empty() ? std::hash<std::string_view>{}(time) : 0;
  return true;
}

/// A loser's two cells may be empty. A winner's may not: nothing says that they stand for zero.
void GroupedRows::read_outcome(LedgerLine& row) {
  const bool has_share = csv_->read_number(ledger_column::allocation, row.allocation);
  const bool has_payment = csv_->read_number(ledger_column::payment, row.payment);
  if (!has_share && csv_->has(ledger_column::allocation) && !row.payment.is_zero() &&
      !settings_.payments_are_per_unit) {
    csv_->refuse(ledger_column::allocation, "the cell is empty, though the worker was paid");
  }
  if (!has_payment && !row.allocation.is_zero() && settings_.check_bids) {
    csv_->refuse(ledger_column::payment, "the cell is empty, though the worker has a share");
  }
  // These only warn here, since a worker who is in a job twice is refused anyway.
  merged_shares_.repeats(*csv_, row.job, row.worker);
  if (settings_.payments_are_per_unit) {
    row.payment = product(row.payment, row.allocation);
  } else if (settings_.check_bids) {
    merged_payments_.repeats(*csv_, row.job, row.worker);
  }
}

Warnings GroupedRows::warnings() const {
  Warnings warnings = merged_shares_.warnings(*csv_);
  append(warnings, merged_payments_.warnings(*csv_));
  return warnings;
}

bool GroupedRows::next(LedgerLine& row) {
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
