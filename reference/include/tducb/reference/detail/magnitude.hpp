// The size of a number, for printing it and for rounding it to a few digits.
#pragma once

#include "tducb/reference/number.hpp"

namespace tducb::reference::detail {

/// For a positive `base`.
Rational power(int base, int exponent);

/// The e with 10^e <= |value| < 10^(e+1), for a value that is not zero.
int decade(const Rational& value);

}  // namespace tducb::reference::detail
