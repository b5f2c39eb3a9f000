// Jobs in compact numbers, as files are read. Not a public interface.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tducb/properties/audit.hpp"
#include "tducb/properties/detail/compact_number.hpp"

namespace tducb::properties::detail {

/// The fields of reference::Auction.
struct CompactAuction {
  CompactNumber demand{1, 0};
  CompactNumber floor;
  CompactNumber ceiling;
  CompactNumbers bids;
  CompactNumbers capacities;
};

/// The fields of RecordedJob, and one more.
struct CompactJob {
  struct Task {
    CompactNumber duration;
    std::optional<CompactNumber> failed_at;
  };

  std::uint64_t number = 1;
  CompactAuction auction;
  CompactNumbers allocation;
  CompactNumbers payments;
  std::vector<reference::WorkerId> workers;
  std::vector<std::optional<Task>> tasks;
  /// Whether each task failed, where the records say only that, and not when. If such a task has a
  /// duration, its failure is put at time 0. Empty, or one for each bid.
  std::vector<std::optional<bool>> bare_failures;

  [[nodiscard]] std::optional<bool> bare_failure(std::size_t bid) const {
    return bare_failures.empty() ? std::nullopt : bare_failures[bid];
  }
};

CompactAuction compact(const Auction& auction);
CompactJob compact(const RecordedJob& job);
Auction exact(const CompactAuction& auction);
RecordedJob exact(const CompactJob& job);

}  // namespace tducb::properties::detail
