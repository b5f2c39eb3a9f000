#include "numeric/ball.hpp"

namespace tducb::fast {
namespace {

Fine fine(double value) { return exactly<Fine>(value); }

/// Multiplies by 2^exponent, which is exact.
Fine scaled(const Fine& x, int exponent) {
  return {{std::ldexp(x.middle.high, exponent), std::ldexp(x.middle.low, exponent)},
          std::ldexp(x.radius, exponent)};
}

/// ln((1 + z)/(1 - z)) = 2z (1 + z^2/3 + z^4/5 + ...), for |z| <= 0.34.
Fine log_of_ratio(const Fine& z) {
  const Fine square = z * z;
  Fine series{{}, 1};  // Encloses the terms left out, which weigh less than 2^-112.
  for (int denominator = 71; denominator > 0; denominator -= 2) {
    series = fine(1) / fine(denominator) + square * series;
  }
  return scaled(z * series, 1);
}

}  // namespace

// The C library's log1p is trusted to 4 units in the last place; glibc documents 1.
Rough log_one_plus(const Rough& x) {
  const double value = std::log1p(x.middle);
  return Rough::rounded(value, x.radius / (1 + x.lower()) + 0x1p-50 * value);
}

Fine log_one_plus(const Fine& x) {
  if (x.nearest() <= 1) {
    return log_of_ratio(x / (fine(2) + x));
  }
  static const Fine log_of_two = log_of_ratio(fine(1) / fine(3));
  const Fine whole = fine(1) + x;
  const int exponent = std::ilogb(whole.nearest());
  const Fine significand = scaled(whole, -exponent);
  return fine(exponent) * log_of_two +
         log_of_ratio((significand - fine(1)) / (significand + fine(1)));
}

Fine exp_minus_one(const Fine& x) {
  if (x.nearest() > 1) {
    const Fine half = exp_minus_one(scaled(x, -1));
    return half * (half + fine(2));
  }
  // x (1 + x/2 (1 + x/3 (1 + ...)))
  Fine series{{1}, 1};  // Encloses the terms left out, which weigh less than 2^-112.
  for (int denominator = 31; denominator > 1; --denominator) {
    series = fine(1) + x / fine(denominator) * series;
  }
  return x * series;
}

}  // namespace tducb::fast
