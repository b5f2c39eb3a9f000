// The reference's settings, as the fast engine takes them. Not a public interface.
#pragma once

#include "tducb/fast/mechanism.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::properties::detail {

fast::Rule to_fast(reference::Rule rule);
fast::LearnerKind to_fast(reference::LearnerKind learner);

/// Every number to its nearest double.
fast::Terms to_fast(const reference::Terms& terms);

}  // namespace tducb::properties::detail
