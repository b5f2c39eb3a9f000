// clear_job() in its two steps. The first is not shown the prices, so no bid can move a capacity.
#pragma once

#include "tducb/reference/mechanism.hpp"

namespace tducb::reference::detail {

/// Job number `job` before any price is known: what has been learnt of these workers, and their
/// capacities. Throws InvalidInput if a worker comes twice.
ClearedJob open_job(const Terms& terms, const Learner& learner, std::uint64_t job,
                    std::span<const WorkerId> workers);

/// Gives an open job these bids, which are from its workers in the same order, and their outcome.
/// It can be settled again on other bids.
void settle_job(const Terms& terms, std::span<const Bid> bids, ClearedJob& job);

std::vector<WorkerId> workers_of(std::span<const Bid> bids);

}  // namespace tducb::reference::detail
