// The two pictures of one job. They are drawn in doubles, and decide nothing.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "render/chart.hpp"
#include "tducb/properties/detail/utility_curve.hpp"

namespace tducb::cli {

using properties::detail::drawing_order;

/// Bid against cumulative capacity, as far as payments reach.
Chart merit_order_chart(const reference::Auction& auction);

/// What a bidder in any market earns at each bid. `marks` point out the truthful bid, and any lie.
Chart utility_chart(const std::string& bidder, std::vector<Point> curve, std::vector<Mark> marks);

/// What `worker` would earn at each bid, if the bid that it made is its cost.
/// Nothing if a number is outside the fast engine's range.
std::optional<Chart> utility_chart(const reference::Auction& auction, reference::Rule rule,
                                   std::size_t worker, const std::string& name);

}  // namespace tducb::cli
