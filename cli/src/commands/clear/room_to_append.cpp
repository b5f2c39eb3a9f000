#include "commands/clear/room_to_append.hpp"

#include <fmt/core.h>

#include <cmath>

namespace tducb::cli {

void RoomToAppend::add(const LedgerJob& job) {
  const properties::detail::CompactJob& record = job.record;
  double bought = 0;
  for (const CompactNumber& share : record.allocation) {
    bought += share.roughly();
  }
  // Shares may have been rounded, and a job may have fallen short.
  const double demand = record.auction.demand.roughly();
  const bool is_same = std::abs(bought - demand) <= 0.01 * demand;
  met_demand_ = met_demand_ || is_same;
  passed_demand_ = passed_demand_ || (!is_same && bought > demand);
}

void RoomToAppend::require(const Arguments& arguments, const reference::Terms& terms,
                           const CsvReader& csv) const {
  if (csv.has_footer()) {
    arguments.refuse(
        "append",
        "rows cannot be added below the ledger's last line, which is not data; delete it");
  }
  if (csv.is_filtered()) {
    arguments.refuse(
        "append",
        "--where would leave the new rows out of the ledger; keep one ledger for each kind of job");
  }
  for (const std::size_t column : {ledger_column::job, ledger_column::bid, ledger_column::capacity,
                                   ledger_column::allocation, ledger_column::payment}) {
    if (!csv.has(column)) {
      arguments.refuse(
          "append",
          fmt::format(
              "the ledger has no {} column, so this job could not be audited; add the column",
              ledger_columns[column].name));
    }
  }
  if (!csv.has(ledger_column::demand) && (passed_demand_ || (terms.demand != 1 && !met_demand_))) {
    arguments.refuse("append",
                     fmt::format("the ledger has no demand column, and its jobs do not show a "
                                 "demand of {}, so this job's would be lost; add the column",
                                 readable(terms.demand)));
  }
}

}  // namespace tducb::cli
