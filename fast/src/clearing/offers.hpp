// The layout that every stage of clearing works on.
#pragma once

#include <cstddef>

#include "numeric/lanes.hpp"
#include "tducb/fast/clearing.hpp"

namespace tducb::fast {

/// A key above every bid, for workers of zero capacity and for padding.
inline constexpr double absent = 2 * max_magnitude;

/// A job with fewer workers stays in the processor's cache, where more passes cost little.
inline constexpr std::size_t many_offers = 48'000;

/// Capacities, each with the key that orders it: a bid or, among equal bids, a position.
/// The arrays are aligned to a vector.
struct Offers {
  double* keys = nullptr;
  double* capacities = nullptr;
  std::size_t size = 0;

  /// Sets the size, and pads the arrays so that whole vectors can be read.
  void end_at(std::size_t count) {
    size = count;
    for (std::size_t lane = 0; lane < max_lanes; ++lane) {
      keys[count + lane] = absent;
      capacities[count + lane] = 0;
    }
  }
};

}  // namespace tducb::fast
