// What the reference and the checker both need of a number: its size, and a quick test of equality.
#pragma once

#include "tducb/reference/number.hpp"

namespace tducb::reference::detail {

/// For a positive `base`.
Rational power(int base, int exponent);

/// The e with 10^e <= |value| < 10^(e+1), for a value that is not zero.
int decade(const Rational& value);

/// a == b, for a loop that needs it quickly. Boost's operator multiplies, to find the greater.
inline bool is_same(const Rational& a, const Rational& b) {
  return mpq_equal(a.backend().data(), b.backend().data()) != 0;
}

}  // namespace tducb::reference::detail
