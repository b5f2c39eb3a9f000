#include "tducb/fast/capacity.hpp"

#include <algorithm>

#include "learning/hazard.hpp"
#include "numeric/ball.hpp"
#include "refusal.hpp"

namespace tducb::fast {

DoubleDouble safe_hazard(double epsilon) {
  // A whole file or run shares one epsilon, so the last answer is kept.
  thread_local double known_epsilon = 0;
  thread_local DoubleDouble known_hazard;
  if (epsilon != known_epsilon) {
    const Fine hazard = log_one_plus(exactly<Fine>(epsilon) / Fine{two_sum(1, -epsilon)});
    known_hazard = hazard.middle + -(hazard.radius + 2 * Fine::rounding * hazard.nearest());
    known_epsilon = epsilon;
  }
  return known_hazard;
}

void validate(const Constraints& constraints) {
  require_positive("the deadline", constraints.deadline);
  require_probability("epsilon", constraints.epsilon);
}

double capacity(const Constraints& constraints, double mjct, double mttf, double demand) {
  validate(constraints);
  require_positive("the MJCT", mjct);
  require_positive("the MTTF", mttf);
  require_positive("the demand", demand);
  const DoubleDouble in_time = two_product(demand, constraints.deadline);
  const DoubleDouble without_failure = two_product(demand, mttf) * safe_hazard(constraints.epsilon);
  const double bound = quotient_rounded_down(std::min(in_time, without_failure), mjct);
  return bound < min_magnitude ? 0 : std::min(bound, max_magnitude);
}

}  // namespace tducb::fast
