// Scenarios in which learning matters. Every number in them is a double.
#pragma once

#include "search/draw.hpp"
#include "tducb/properties/scenario.hpp"

namespace tducb::properties {

using checker::Draw;

/// A few workers who come and go and change their bids. Most histories are a few jobs long, and
/// some are a hundred. Radii are often small, so that the indices move that soon.
Scenario random_history(Draw& draw, std::optional<reference::LearnerKind> learner);

}  // namespace tducb::properties
