// The fast engine's contract, and the way from exact terms to its own.
#pragma once

#include "tducb/properties/detail/to_fast.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::properties {

/// What docs/fast-engine.md promises of an outcome.
Tolerance fast_tolerance();

using detail::to_fast;

}  // namespace tducb::properties
