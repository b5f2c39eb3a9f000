#include "basics/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tducb::checker {
namespace {

/// Whether its decimal ends.
bool is_decimal(const Rational& value) {
  const mpz_srcptr bottom = mpq_denref(value.backend().data());
  if (mpz_fits_ulong_p(bottom) == 0) {
    return reference::to_plain_decimal(value).has_value();
  }
  unsigned long rest = mpz_get_ui(bottom) >> mpz_scan1(bottom, 0);
  while (rest % 5 == 0) {
    rest /= 5;
  }
  return rest == 1;
}

Rational next_double(const Rational& value, double towards) {
  const double nearest = reference::to_double(value);
  if (nearest == 0 || std::abs(nearest) >= std::numeric_limits<double>::max()) {
    return value;
  }
  return reference::from_double(std::nextafter(nearest, towards));
}

}  // namespace

Rational rounded(const Rational& value, int digits, reference::Rounding rounding) {
  if (value.is_zero()) {
    return value;
  }
  return reference::round_to_multiple(value, power(10, decade(value) + 1 - digits), rounding);
}

Rational whole_part(const Rational& value) {
  return reference::round_to_multiple(value, 1, reference::Rounding::down);
}

Rational approximately(double value, int digits) {
  return rounded(reference::from_double(std::isfinite(value) ? value : 0), digits);
}

Rational double_above(const Rational& value) { return next_double(value, HUGE_VAL); }

Rational double_below(const Rational& value) { return next_double(value, -HUGE_VAL); }

Rational fitted(const Rational& value, Numbers numbers) {
  if (numbers == Numbers::doubles) {
    return reference::from_double(reference::to_double(value));
  }
  if (numbers == Numbers::decimals && !is_decimal(value)) {
    return rounded(value, std::numeric_limits<double>::digits10);
  }
  return value;
}

Rational sum(std::span<const Rational> values) {
  Rational total;
  for (const Rational& value : values) {
    if (!value.is_zero()) {
      total += value;
    }
  }
  return total;
}

}  // namespace tducb::checker
