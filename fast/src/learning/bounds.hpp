// A formula's two bounds on a mean.
#pragma once

#include "numeric/ball.hpp"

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

}  // namespace tducb::fast
