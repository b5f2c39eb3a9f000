// Whether a ledger's tasks kept the promises, with the names of its jobs and workers.
#pragma once

#include "io/records.hpp"
#include "ledger/reader.hpp"
#include "tducb/properties/detail/promise_tally.hpp"

namespace tducb::cli {

using properties::detail::PromiseReport;
using properties::detail::TaskCounts;

/// "3.2%".
std::string percentage(double rate);

/// Against the promises in the ledger's settings.
class PromiseWatch {
 public:
  /// `ledger` must outlive it.
  explicit PromiseWatch(LedgerReader& ledger);

  /// Takes each job that the ledger gives.
  void add(const LedgerJob& job);

  /// Nothing if the ledger has no column for outcomes.
  [[nodiscard]] std::optional<PromiseReport> report() const;

  [[nodiscard]] Warnings warnings() const;

 private:
  LedgerReader& ledger_;
  std::optional<properties::detail::PromiseTally> tally_;
  std::uint64_t jobs_ = 0;
  RecordFile names_;  // "position name", of each job that is not named by its position.
};

}  // namespace tducb::cli
