// Rounding that the search needs: to few digits, and to what a subject can be given.
#pragma once

#include <span>

#include "tducb/properties/subject.hpp"
#include "tducb/reference/detail/magnitude.hpp"

namespace tducb::checker {

using properties::Numbers;
using reference::Rational;
using reference::detail::decade;
using reference::detail::is_same;
using reference::detail::power;

/// To `digits` significant digits.
Rational rounded(const Rational& value, int digits,
                 reference::Rounding rounding = reference::Rounding::nearest);

Rational whole_part(const Rational& value);
inline bool is_whole(const Rational& value) { return denominator(value) == 1; }

/// A measured number, to `digits` significant digits.
Rational approximately(double value, int digits);

/// The doubles next to the one nearest `value`. Zero has none that the engines accept, and stays.
Rational double_above(const Rational& value);
Rational double_below(const Rational& value);

/// The value itself if it is of that kind, else a near one that is.
Rational fitted(const Rational& value, Numbers numbers);

Rational sum(std::span<const Rational> values);

}  // namespace tducb::checker
