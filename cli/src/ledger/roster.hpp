#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "tducb/reference/learner.hpp"

namespace tducb::cli {

/// Numbers workers by the job in which they first bid, and within it in the natural order of their
/// names. The order of rows, which may follow the bids, plays no part.
class Roster {
 public:
  /// The ids of one job's bidders, whose names must differ.
  std::vector<reference::WorkerId> enrol(std::span<const std::string> names);

  /// Names the first two workers who may be one, and whose history would then be split.
  [[nodiscard]] const std::optional<std::string>& doubt() const { return doubt_; }

 private:
  std::unordered_map<std::string, reference::WorkerId> ids_;
  std::unordered_map<std::string, std::string> spellings_;  // By loose_key().
  std::optional<std::string> doubt_;
};

}  // namespace tducb::cli
