// The deadline in probability. docs/learning.md derives it.
#include <algorithm>
#include <array>

#include "numeric/ball.hpp"
#include "refusal.hpp"
#include "tducb/fast/learner.hpp"

namespace tducb::fast {
namespace {

/// Below this, 106 bits no longer tell a normal tail from 1/2 less the rest to a double's accuracy.
constexpr double least_late_probability = 0x1p-40;

/// The chance that a standard normal number exceeds z, for z from 0 to 8. It is 1/2 less the
/// density times z (1 + z^2/3 (1 + z^2/5 (1 + ...))).
Fine normal_tail(double z) {
  constexpr Fine two_pi{{0x1.921fb54442d18p+2, 0x1.1a62633145c07p-52}, 0x1p-105};
  const Fine one = exactly<Fine>(1);
  const Fine square{two_product(z, z)};
  Fine series{{1}, 1};  // Encloses the terms left out: each is under a quarter of the one before.
  for (int denominator = 301; denominator > 1; denominator -= 2) {
    series = one + square / exactly<Fine>(denominator) * series;
  }
  const Fine half = exactly<Fine>(0.5);
  return half -
         exactly<Fine>(z) * series / (square_root(two_pi) * (one + exp_minus_one(half * square)));
}

/// The longest mean that is safe for every shape up to sigma. The worst is the lesser of sigma and
/// z, the normal quantile, which is rounded up to a multiple of 2^-50.
double longest_safe_mean(double deadline, double sigma, double chance) {
  double z = 8;
  for (int exponent = 2; exponent >= -50; --exponent) {
    const double lower = z - std::ldexp(1, exponent);
    z = (normal_tail(lower) - exactly<Fine>(chance)).upper() <= 0 ? lower : z;
  }
  const double shape = std::min(sigma, z);
  const Fine margin = exp_minus_one(exactly<Fine>(shape) * Fine{two_sum(z, -shape / 2)});
  return (exactly<Fine>(deadline) / (exactly<Fine>(1) + margin)).lower();
}

}  // namespace

Constraints constraints_on_means(const JobSettings& settings) {
  if (!settings.late_probability) {
    return settings.constraints;
  }
  const auto [deadline, epsilon] = settings.constraints;
  const double chance = *settings.late_probability;
  require_shape(settings.sigma);
  require_probability("the late probability", chance);
  if (chance < least_late_probability) {
    refuse("the late probability", chance, "but must be at least 2^-40");
  }
  if (chance >= 0.5 || settings.sigma == 0) {
    return settings.constraints;  // At most half of all tasks take longer than their mean.
  }
  // A whole file or run shares these terms, so the last answer is kept.
  thread_local std::array<double, 3> known_terms{};
  thread_local double known_mean = 0;
  if (const std::array terms{deadline, settings.sigma, chance}; terms != known_terms) {
    known_mean = longest_safe_mean(deadline, settings.sigma, chance);
    known_terms = terms;
  }
  require_positive("the deadline, less its margin for lateness,", known_mean);
  return {known_mean, epsilon};
}

}  // namespace tducb::fast
