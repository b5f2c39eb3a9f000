// The search for a profitable misreport: one worker's bid moves over the whole range.
#pragma once

#include <functional>
#include <vector>

#include "search/draw.hpp"
#include "tducb/properties/domain.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::properties {

struct Sweep {
  std::vector<Probe> probes;       ///< By rising bid.
  std::vector<Rational> declined;  ///< Bids at which the subject gave no outcome.
};

/// Probes the worker's own bid, the floor, the ceiling, each rival's bid, just above and below it,
/// the midpoints, and random bids. That is every outcome of a rule that goes by rank alone.
///
/// Of any other subject nothing is assumed: wherever two neighbouring probes differ, the step
/// between them is searched for. In return its probes are limited, the more so the more workers.
/// `stop` ends the sweep early, with what it has.
Sweep sweep(Subject& subject, const Auction& auction, std::size_t worker, Prices prices, Draw& draw,
            const std::function<bool()>& stop);

}  // namespace tducb::properties
