// Scenarios in which learning matters. Every number in them is a double.
#pragma once

#include "search/draw.hpp"
#include "tducb/properties/scenario.hpp"

namespace tducb::properties {

/// A few workers who come and go and change their bids. Most histories are a few jobs long, and
/// some are a hundred. Radii are often small, so that the indices move that soon.
Scenario random_history(Draw& draw, std::optional<reference::LearnerKind> learner);

/// Two or three steady workers, none of whom may take a whole job until it has been learnt about.
/// The learner has its full radius.
Scenario random_population(Draw& draw, reference::LearnerKind learner, std::uint64_t jobs);

}  // namespace tducb::properties
