// What one worker would have earned with other bids, for pictures. Not a public interface.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "tducb/reference/rule.hpp"

namespace tducb::properties::detail {

/// The workers, cheapest first, in the order of their bids as doubles.
std::vector<std::size_t> drawing_order(const reference::Auction& auction);

struct UtilityCurve {
  struct Point {
    double bid = 0;
    double utility = 0;  ///< The payment, less the true cost of the share.
  };

  Point truthful;
  std::vector<Point> points;  ///< By rising bid.
};

/// Takes the bid that `worker` made for its cost. It works in doubles, and gives nothing if a
/// number is outside the fast engine's range.
std::optional<UtilityCurve> utility_curve(const reference::Auction& exact, reference::Rule rule,
                                          std::size_t worker);

}  // namespace tducb::properties::detail
