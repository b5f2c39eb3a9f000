// Every market.
#pragma once

#include "search/market.hpp"

namespace tducb::checker {

/// TD-UCB's own auction, which is searched when no market is named.
const Market& td_ucb_market();

}  // namespace tducb::checker
