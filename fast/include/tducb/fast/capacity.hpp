// How much of a job a worker may be given.
#pragma once

#include "tducb/fast/clearing.hpp"

namespace tducb::fast {

/// What the requester asks of every task. The defaults are the paper's experiment.
struct Constraints {
  double deadline = 50;   ///< The bound on a task's mean duration.
  double epsilon = 0.01;  ///< The bound on a task's chance of failure.
};

/// Throws InvalidInput unless the deadline is positive, 0 < epsilon < 1, and both are in range.
void validate(const Constraints& constraints);

/// demand * min(deadline, mttf * ln(1/(1-epsilon))) / mjct, rounded down to a valid capacity: to a
/// double, to zero below min_magnitude, and to max_magnitude above that.
/// Throws InvalidInput unless the means and the demand are positive and in range.
double capacity(const Constraints& constraints, double mjct, double mttf, double demand = 1);

}  // namespace tducb::fast
