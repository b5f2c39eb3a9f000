// The logarithm in every capacity.
#pragma once

#include "numeric/double_double.hpp"

namespace tducb::fast {

/// A lower bound on ln(1/(1-epsilon)), by more than the error of one product with it.
DoubleDouble safe_hazard(double epsilon);

}  // namespace tducb::fast
