// Exact numbers as doubles, for files with millions of them.
#pragma once

#include "tducb/reference/number.hpp"

namespace tducb::cli {

/// reference::to_double() to nearest, but quicker on short numbers.
double nearest_double(const reference::Rational& value);

}  // namespace tducb::cli
