// From a formula's two bounds on a mean to the indices that a learner reports.
#pragma once

#include <algorithm>
#include <type_traits>

#include "numeric/ball.hpp"
#include "tducb/fast/learner.hpp"

namespace tducb::fast {

struct Range {
  double min;
  double max;
};

template <class Number>
struct Bounds {
  Number lower;
  Number upper;
};

/// numerator / denominator where the denominator is positive, and `max` where it is not.
/// The numerator must not be negative.
template <class Number>
Number quotient_or(double max, const Number& numerator, const Number& denominator) {
  if (denominator.upper() <= 0 || numerator.lower() > 2 * max * denominator.upper()) {
    return exactly<Number>(max);
  }
  if (denominator.lower() <= 0) {
    return {{}, max};  // Anything up to `max`.
  }
  return numerator / denominator;
}

/// The bounds that `formula` gives, rounded outwards and clamped into `range`. It is called with a
/// Rough as a tag, and again with a Fine if doubles leave either bound too uncertain.
template <class Formula>
Range outer_indices(Range range, const Formula& formula) {
  const auto clamped = [&](double value) { return std::clamp(value, range.min, range.max); };
  const auto is_sharp = [&](const Rough& bound) {
    return clamped(bound.upper()) - clamped(bound.lower()) <= index_error / 4 * range.max;
  };
  const Bounds<Rough> rough = formula(Rough{});
  if (is_sharp(rough.lower) && is_sharp(rough.upper)) {
    return {clamped(rough.lower.lower()), clamped(rough.upper.upper())};
  }
  const Bounds<Fine> fine = formula(Fine{});
  return {clamped(fine.lower.lower()), clamped(fine.upper.upper())};
}

}  // namespace tducb::fast
