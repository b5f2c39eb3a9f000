// The next job after those of a ledger.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "commands/clear/bids.hpp"
#include "ledger/append.hpp"

namespace tducb::cli {

struct NextJob {
  std::optional<std::string> name;  ///< Nothing if it cannot be guessed and --job is not given.
  reference::ClearedJob cleared;
  std::optional<ExistingLedger> ledger;
  std::vector<std::string> notes;
  Warnings warnings;
};

/// Shows the learner the tasks of --history, and clears the job after them.
NextJob clear_next_job(const Arguments& arguments, const reference::Terms& terms, const Bids& bids,
                       const CsvReader& bids_csv, const CsvSettings& settings);

/// The same where --history has no jobs yet.
NextJob clear_first_job(const Arguments& arguments, const reference::Terms& terms, const Bids& bids,
                        const CsvReader& bids_csv, const CsvSettings& settings);

}  // namespace tducb::cli
