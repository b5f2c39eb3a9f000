// The fast engine's contract, and the way from exact terms to its own.
#pragma once

#include "tducb/fast/mechanism.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::properties {

/// What docs/fast-engine.md promises of an outcome.
Tolerance fast_tolerance();

/// Every number to its nearest double.
fast::Terms to_fast(const reference::Terms& terms);
fast::LearnerKind to_fast(reference::LearnerKind learner);

}  // namespace tducb::properties
