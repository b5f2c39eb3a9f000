// Reads a ledger one job at a time. Memory follows the largest job.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ledger/roster.hpp"
#include "ledger/rows.hpp"
#include "ledger/writer.hpp"
#include "tducb/properties/audit.hpp"

namespace tducb::cli {

/// Where a job's number comes from. It sets the learner's confidence, and which jobs explore.
enum class JobNumbers : std::uint8_t {
  position,
  name,
  position_or_note,    ///< By position, with a note if a numeric name says otherwise.
  position_or_refuse,  ///< By position, unless a numeric name says otherwise.
};

/// --job-numbers.
Option job_numbers_option();
JobNumbers read_job_numbers(const Arguments& arguments, reference::Rule rule);

struct LedgerSettings {
  CsvSettings csv;
  /// A job's own demand and ceiling win over these. With neither, the demand is 1.
  std::optional<reference::Rational> demand;
  std::optional<reference::Rational> ceiling;
  reference::Rational floor;
  bool check_bids = true;     ///< Against floor and ceiling, which is then required.
  bool with_history = false;  ///< Whether the order of jobs and the ids of workers matter.
  bool with_tasks = false;
  JobNumbers numbers = JobNumbers::position;
};

struct LedgerJob {
  std::string name;
  std::vector<std::string> workers;
  std::vector<std::uint64_t> lines;
  properties::RecordedJob record;
};

/// Every fault throws an Error with file, line, column and cause.
class LedgerReader {
 public:
  /// `input` must outlive it.
  LedgerReader(Input& input, LedgerSettings settings);

  /// False at the end. Reuses the memory of `job`.
  bool next(LedgerJob& job);

  [[nodiscard]] const CsvReader& csv() const { return rows_.csv(); }
  [[nodiscard]] Roster& roster() { return roster_; }

  // These describe the jobs read so far.

  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] LedgerLayout layout() const;

 private:
  /// A job's demand or ceiling, which any of its rows may state.
  struct Term {
    std::string text;
    reference::Rational value;
    std::uint64_t line = 0;  // Where this job stated it; 0 if it has not.
    bool overrode_option = false;
  };

  void add_row(LedgerJob& job);
  void read_term(Term& term, std::size_t column);
  std::optional<properties::RecordedJob::Task> read_task() const;
  [[nodiscard]] reference::Rational number(std::size_t column) const;
  void settle_terms(LedgerJob& job);
  void number_job(LedgerJob& job);

  Input& input_;
  LedgerSettings settings_;
  GroupedRows rows_;
  PlainRow row_;
  bool has_row_;
  Roster roster_;
  Term demand_;
  Term ceiling_;
  std::uint64_t jobs_ = 0;
  std::uint64_t unobserved_tasks_ = 0;
  std::optional<std::string> renumbering_;
  Progress progress_;
};

}  // namespace tducb::cli
