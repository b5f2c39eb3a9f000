// The two pictures of one job. They are drawn in doubles, and decide nothing.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "render/chart.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::cli {

/// The workers, cheapest first, in the order of their bids as doubles.
std::vector<std::size_t> drawing_order(const reference::Auction& auction);

/// Bid against cumulative capacity, as far as payments reach.
Chart merit_order_chart(const reference::Auction& auction);

/// What `worker` would earn at each bid, if the bid that it made is its cost.
/// Nothing if a number is outside the fast engine's range.
std::optional<Chart> utility_chart(const reference::Auction& exact, reference::Rule rule,
                                   std::size_t worker, const std::string& name);

}  // namespace tducb::cli
