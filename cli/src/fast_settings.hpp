// The reference's settings, as the fast engine takes them.
#pragma once

#include "tducb/fast/mechanism.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::cli {

fast::Rule to_fast(reference::Rule rule);
fast::LearnerKind to_fast(reference::LearnerKind kind);

/// Each number is rounded to the nearest double.
fast::JobSettings to_fast(const reference::JobSettings& settings);
fast::Terms to_fast(const reference::Terms& terms);

/// reference::to_double() to nearest, but quicker on short numbers.
double nearest_double(const reference::Rational& value);

}  // namespace tducb::cli
