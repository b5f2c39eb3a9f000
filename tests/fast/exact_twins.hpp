// The reference's form of the fast engine's inputs, on the very same doubles.
#pragma once

#include <array>

#include "tducb/fast/mechanism.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::fast {

using reference::from_double;
using reference::Rational;

inline constexpr std::array both_learners{LearnerKind::robust_ucb, LearnerKind::sequential};

inline std::optional<Rational> twin(std::optional<double> value) {
  return value ? std::optional(from_double(*value)) : std::nullopt;
}

inline reference::JobSettings twin(const JobSettings& settings) {
  return {{from_double(settings.constraints.deadline), from_double(settings.constraints.epsilon)},
          from_double(settings.mjct_min),
          from_double(settings.mjct_max),
          from_double(settings.mttf_min),
          from_double(settings.mttf_max),
          from_double(settings.sigma),
          from_double(settings.delta),
          from_double(settings.radius_factor),
          from_double(settings.error_probability),
          twin(settings.late_probability)};
}

inline reference::Terms twin(const Terms& terms) {
  return {static_cast<reference::Rule>(terms.rule),
          from_double(terms.demand),
          from_double(terms.floor),
          from_double(terms.ceiling),
          twin(terms.settings),
          terms.tasks,
          terms.explore_first,
          terms.open_for};
}

inline reference::LearnerKind twin(LearnerKind kind) {
  return static_cast<reference::LearnerKind>(kind);
}

}  // namespace tducb::fast
