// Building as much of the premium curve as payments need.
#pragma once

#include <array>

#include "clearing/buffers.hpp"
#include "clearing/selection.hpp"

namespace tducb::fast {

/// The quantities that winners displace beyond the marginal bid. Any may be negative.
struct Reach {
  double common;                   ///< Every winner's is at most this,
  std::array<double, 2> outliers;  ///< or exactly one of these.
};

/// Makes the empty `curve` right at every quantity of `reach`. Overwrites the buffers' scratch and
/// ties.
void trace_losers(const Offers& offers, const Selection& selection, const Reach& reach,
                  double ceiling, const ClearingBuffers& buffers, PremiumCurve& curve);

}  // namespace tducb::fast
