// How much of a job a worker may be given: the constraint of the paper's problem (2).
#pragma once

#include "tducb/reference/number.hpp"

namespace tducb::reference {

/// What the requester asks of every task. The defaults are the paper's experiment.
struct Constraints {
  Rational deadline = 50;               ///< D: the bound on a task's mean duration.
  Rational epsilon = fraction(1, 100);  ///< The bound on a task's chance of failure.
};

/// Throws InvalidInput unless the deadline is positive and 0 < epsilon < 1.
void validate(const Constraints& constraints);

/// demand * min(D, mttf * ln(1/(1-epsilon))) / mjct, never above its true value: exact where the
/// deadline binds, and rounded down to a double where the logarithm does.
/// `mjct` is the mean job completion time (rho) and `mttf` the mean time to failure (beta).
/// Throws InvalidInput unless they and the demand are positive.
Rational capacity(const Constraints& constraints, const Rational& mjct, const Rational& mttf,
                  const Rational& demand = 1);

}  // namespace tducb::reference
