#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::properties::detail {

using reference::to_double;

fast::Rule to_fast(reference::Rule rule) {
  switch (rule) {
    case reference::Rule::td_ucb:
      return fast::Rule::td_ucb;
    case reference::Rule::td_ucb_separated:
      return fast::Rule::td_ucb_separated;
    case reference::Rule::sw_greedy:
      return fast::Rule::sw_greedy;
    case reference::Rule::td_ucb_as_printed:
      return fast::Rule::td_ucb_as_printed;
    case reference::Rule::uniform_price:
      return fast::Rule::uniform_price;
  }
  throw reference::InvalidInput("no such rule");
}

fast::LearnerKind to_fast(reference::LearnerKind learner) {
  switch (learner) {
    case reference::LearnerKind::robust_ucb:
      return fast::LearnerKind::robust_ucb;
    case reference::LearnerKind::sequential:
      return fast::LearnerKind::sequential;
  }
  throw reference::InvalidInput("no such learner");
}

fast::Terms to_fast(const reference::Terms& terms) {
  const reference::JobSettings& given = terms.settings;
  std::optional<double> late_probability;
  if (given.late_probability) {
    late_probability = to_double(*given.late_probability, reference::Rounding::down);
  }
  return {to_fast(terms.rule),
          to_double(terms.demand),
          to_double(terms.floor),
          to_double(terms.ceiling),
          {{to_double(given.constraints.deadline), to_double(given.constraints.epsilon)},
           to_double(given.mjct_min),
           to_double(given.mjct_max),
           to_double(given.mttf_min),
           to_double(given.mttf_max),
           to_double(given.sigma),
           to_double(given.delta),
           to_double(given.radius_factor),
           to_double(given.error_probability),
           late_probability},
          terms.tasks,
          terms.explore_first,
          terms.open_for};
}

}  // namespace tducb::properties::detail
