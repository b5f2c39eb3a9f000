// Reads a ledger one job at a time. Memory follows the largest job.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ledger/roster.hpp"
#include "ledger/rows.hpp"
#include "ledger/writer.hpp"
#include "tables/bid_rules.hpp"
#include "tducb/properties/detail/ledger_job.hpp"
#include "tducb/properties/detail/task_history.hpp"

namespace tducb::cli {

using properties::detail::LedgerJob;

/// Every fault throws an Error with file, line, column and cause.
class LedgerReader {
 public:
  /// `input` must outlive it.
  LedgerReader(Input& input, LedgerSettings settings);

  /// False at the end. Reuses the memory of `job`.
  bool next(LedgerJob& job);

  [[nodiscard]] const CsvReader& csv() const { return rows_.csv(); }
  [[nodiscard]] const LedgerSettings& settings() const { return settings_; }
  [[nodiscard]] Roster& roster() { return roster_; }

  // These describe the jobs read so far.

  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] Warnings warnings() const;
  [[nodiscard]] LedgerLayout layout() const;

  /// Whether a fault that was just thrown lies in a row, and so is one in any order of the rows.
  [[nodiscard]] bool is_amid_rows() const { return is_amid_rows_; }

 private:
  [[nodiscard]] bool learns() const { return settings_.with_tasks && settings_.learns; }
  [[nodiscard]] bool relies_on_times() const { return learns() || settings_.promised.deadline; }
  void add_row(LedgerJob& job);
  void take_term(const std::optional<CompactNumber>& stated, std::size_t column,
                 CompactNumber& value, std::uint64_t& line) const;
  void settle_terms(LedgerJob& job);
  void number_job(LedgerJob& job);

  LedgerSettings settings_;
  GroupedRows rows_;
  LedgerLine row_;
  bool has_row_;
  Roster roster_;
  CompactAuction defaults_;
  std::vector<std::string> last_workers_;
  std::vector<reference::WorkerId> last_ids_;
  bool is_amid_rows_ = false;
  std::uint64_t jobs_ = 0;
  std::uint64_t unobserved_tasks_ = 0;
  std::uint64_t bare_failures_ = 0;
  std::optional<std::string> renumbering_;
  Progress progress_;
};

/// Calls `use` on the guesses that make most ledgers quick: that the jobs are in order, and that
/// quick arithmetic can tell. If one fails, it starts again without it. So `use` may run three
/// times, and must leave no trace of a run that throws.
void read_ledger(Input& input, LedgerSettings settings,
                 const std::function<void(LedgerReader&, properties::detail::Arithmetic)>& use);

}  // namespace tducb::cli
