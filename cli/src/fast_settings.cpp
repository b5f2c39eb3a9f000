#include "fast_settings.hpp"

#include <limits>

namespace tducb::cli {

double nearest_double(const reference::Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  const auto fits = [](mpz_srcptr whole) {
    return mpz_size(whole) <= 1 &&
           mpz_getlimbn(whole, 0) >> std::numeric_limits<double>::digits == 0;
  };
  if (fits(mpq_numref(parts)) && fits(mpq_denref(parts))) {
    // Both convert exactly, so the division is the only rounding.
    return value.sign() * static_cast<double>(mpz_getlimbn(mpq_numref(parts), 0)) /
           static_cast<double>(mpz_getlimbn(mpq_denref(parts), 0));
  }
  return reference::to_double(value);
}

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

fast::LearnerKind to_fast(reference::LearnerKind kind) {
  return kind == reference::LearnerKind::sequential ? fast::LearnerKind::sequential
                                                    : fast::LearnerKind::robust_ucb;
}

fast::JobSettings to_fast(const reference::JobSettings& settings) {
  return {.constraints = {nearest_double(settings.constraints.deadline),
                          nearest_double(settings.constraints.epsilon)},
          .mjct_min = nearest_double(settings.mjct_min),
          .mjct_max = nearest_double(settings.mjct_max),
          .mttf_min = nearest_double(settings.mttf_min),
          .mttf_max = nearest_double(settings.mttf_max),
          .sigma = nearest_double(settings.sigma),
          .delta = nearest_double(settings.delta),
          .radius_factor = nearest_double(settings.radius_factor),
          .error_probability = nearest_double(settings.error_probability)};
}

fast::Terms to_fast(const reference::Terms& terms) {
  return {.rule = to_fast(terms.rule),
          .demand = nearest_double(terms.demand),
          .floor = nearest_double(terms.floor),
          .ceiling = nearest_double(terms.ceiling),
          .settings = to_fast(terms.settings),
          .tasks = terms.tasks};
}

}  // namespace tducb::cli
