// Every market. Help, results and reports all read this table.
#pragma once

#include "search/market.hpp"

namespace tducb::checker {

const std::vector<const Market*>& all_markets();

/// TD-UCB's own auction, which is searched when no market is named: `procurement`, in which a job
/// that can be covered must be.
const Market& td_ucb_market();

/// Where `--horizon` searches when no market is named: `rounds`, with steady workers, and with a
/// number of jobs that shrinking leaves alone.
const Market& td_ucb_rounds();

/// Null if there is none. The empty name is td_ucb_market().
const Market* market_named(std::string_view name);

/// In `bundles`, the law `optimality` takes no more items than this.
inline constexpr std::size_t most_optimized_items = 16;

}  // namespace tducb::checker
