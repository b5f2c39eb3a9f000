// The deadline in probability. docs/learning.md derives it.
#include <algorithm>
#include <tuple>

#include "enclosure.hpp"
#include "require.hpp"

namespace tducb::reference {
namespace {

/// A z that a standard normal number exceeds with a chance of at most `chance`, and barely above
/// the least such z. The chance is from 2^-40 to 1/2, so that z is from 0 to 8.
Rational normal_quantile_above(const Rational& chance) {
  const Enclosure root_of_two = sqrt(exactly(2));
  Rational low = 0;
  Rational high = 8;
  for (int halving = 0; halving < 100; ++halving) {
    const Rational middle = (low + high) / 2;
    const Rational tail_at_most = (1 - erf(exactly(middle) / root_of_two).lower) / 2;
    (tail_at_most <= chance ? high : low) = middle;
  }
  return high;
}

/// A duration of mean m and shape s exceeds m * exp(s * (z - s/2)) with the given chance. That
/// factor grows with s up to s = z, so the worst shape is the lesser of sigma and z.
Rational safe_mean(const Rational& deadline, const Rational& sigma, const Rational& chance) {
  const Rational z = normal_quantile_above(chance);
  const Rational shape = std::min(sigma, z);
  const Rational factor = 1 + expm1(exactly(shape * (z - shape / 2))).upper;
  return from_double(to_double(deadline / factor, Rounding::down));
}

}  // namespace

Constraints constraints_on_means(const JobSettings& settings) {
  if (!settings.late_probability) {
    return settings.constraints;
  }
  const auto& [deadline, epsilon] = settings.constraints;
  const Rational& chance = *settings.late_probability;
  // A whole file or run shares these terms, so the last answer is kept.
  thread_local std::optional<std::tuple<Rational, Rational, Rational>> known_terms;
  thread_local Rational known_mean;
  if (const auto terms = std::tie(deadline, settings.sigma, chance); known_terms != terms) {
    require_shape(settings.sigma);
    require_probability("the late probability", chance);
    require(chance >= from_double(0x1p-40), "the late probability", chance, "be at least 2^-40");
    // A log-normal's median is below its mean, so the deadline on the mean already gives 1/2.
    const bool binds = 2 * chance < 1 && settings.sigma > 0;
    Rational mean = binds ? safe_mean(deadline, settings.sigma, chance) : deadline;
    require_positive("the deadline, less its margin for lateness,", mean);
    known_mean = std::move(mean);
    known_terms = terms;
  }
  return {known_mean, epsilon};
}

}  // namespace tducb::reference
