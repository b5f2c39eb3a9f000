// Whether a ledger can hold one more job, and still be read as it was meant.
#pragma once

#include "ledger/reader.hpp"

namespace tducb::cli {

class RoomToAppend {
 public:
  /// A job that states no demand must have been read with that of the new job.
  void add(const LedgerJob& job);

  /// Refuses --append, with the reason, if there is no room.
  void require(const Arguments& arguments, const reference::Terms& terms,
               const CsvReader& csv) const;

 private:
  bool met_demand_ = false;  // Whether a job bought just what the new one does.
  bool passed_demand_ = false;
};

}  // namespace tducb::cli
