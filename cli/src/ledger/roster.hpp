#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "render/warnings.hpp"
#include "tducb/reference/learner.hpp"

namespace tducb::cli {

/// Without a history, ids serve only to sum up by worker.
inline constexpr std::size_t most_workers_told_apart = 100'000;

/// Numbers workers by the job in which they first bid, and within it in the natural order of their
/// names. The order of rows, which may follow the bids, plays no part.
class Roster {
 public:
  /// All who come after the first `room` workers share one id, so that memory has a bound.
  explicit Roster(std::size_t room = std::numeric_limits<std::size_t>::max()) : room_(room) {}

  /// The ids of one job's bidders, whose names must differ.
  std::vector<reference::WorkerId> enrol(std::span<const std::string> names);

  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] std::string name(reference::WorkerId worker) const;

  /// Two workers who may be one, with a name typed in two ways.
  struct Doubt {
    reference::WorkerId earlier;
    reference::WorkerId later;
  };
  [[nodiscard]] const std::vector<Doubt>& doubts() const { return doubts_; }

  /// Of each two workers who may be one, and yet are `treated` as two: "audited".
  [[nodiscard]] Warnings warnings(const std::string& file, std::string_view treated) const;

 private:
  std::size_t room_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, reference::WorkerId> ids_;
  std::unordered_map<std::string, reference::WorkerId> spellings_;  // By loose_key().
  std::vector<Doubt> doubts_;
};

}  // namespace tducb::cli
