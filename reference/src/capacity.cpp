#include "tducb/reference/capacity.hpp"

#include "enclosure.hpp"
#include "require.hpp"

namespace tducb::reference {
namespace {

/// A lower bound on ln(1/(1-epsilon)). The last one is kept, since a whole file or run shares it.
const Rational& safe_hazard(const Rational& epsilon) {
  thread_local Rational known_epsilon;
  thread_local Rational known_hazard;
  if (epsilon != known_epsilon) {
    known_hazard = log1p(exactly(epsilon / (1 - epsilon))).lower;
    known_epsilon = epsilon;
  }
  return known_hazard;
}

}  // namespace

void validate(const Constraints& constraints) {
  require_positive("the deadline", constraints.deadline);
  require_probability("epsilon", constraints.epsilon);
}

Rational capacity(const Constraints& constraints, const Rational& mjct, const Rational& mttf,
                  const Rational& demand) {
  validate(constraints);
  require_positive("the MJCT", mjct);
  require_positive("the MTTF", mttf);
  require_positive("the demand", demand);
  const Rational safe_duration = mttf * safe_hazard(constraints.epsilon);
  if (constraints.deadline <= safe_duration) {
    return demand * constraints.deadline / mjct;
  }
  return from_double(to_double(demand * safe_duration / mjct, Rounding::down));
}

}  // namespace tducb::reference
