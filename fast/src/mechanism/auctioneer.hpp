// Clears jobs on a learner's indices, reusing its memory from one to the next.
#pragma once

#include <span>
#include <vector>

#include "tducb/fast/mechanism.hpp"

namespace tducb::fast {

class Auctioneer {
 public:
  /// Throws InvalidInput if the terms are not valid.
  explicit Auctioneer(const Terms& terms);

  /// Leaves `cleared` as it was if the bids are refused.
  void clear(const Learner& learner, std::uint64_t job, std::span<const Bid> bids,
             ClearedJob& cleared);

  /// The places of the last bids, in the order of their workers' ids.
  [[nodiscard]] std::span<const std::size_t> places_by_id() const { return places_by_id_; }

 private:
  void check_and_order(std::span<const Bid> bids);

  /// Both work in `units`: the demand, or the number of whole tasks.
  void compete(std::span<const Bid> bids, double units, ClearedJob& cleared);
  void explore(std::span<const Bid> bids, double units, ClearedJob& cleared);

  /// Turns numbers of tasks into parts of the demand.
  void scale_to_demand(std::span<const Bid> bids, double tasks, ClearedJob& cleared) const;

  Terms terms_;
  Workspace workspace_;
  std::vector<std::size_t> places_by_id_;
  std::vector<double> keys_;
};

}  // namespace tducb::fast
