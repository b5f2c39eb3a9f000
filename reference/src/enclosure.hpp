// Real numbers that are not rational, held between two that are.
#pragma once

#include "tducb/reference/number.hpp"

namespace tducb::reference {

/// The true value lies in [lower, upper]. Every operation keeps that so, by rounding outwards.
struct Enclosure {
  Rational lower;
  Rational upper;
};

inline Enclosure exactly(const Rational& value) { return {value, value}; }

inline Enclosure operator+(const Enclosure& a, const Enclosure& b) {
  return {a.lower + b.lower, a.upper + b.upper};
}

inline Enclosure operator-(const Enclosure& a, const Enclosure& b) {
  return {a.lower - b.upper, a.upper - b.lower};
}

/// Throws std::domain_error if either reaches below zero.
Enclosure operator*(const Enclosure& a, const Enclosure& b);

/// Throws std::domain_error if `a` reaches below zero, or `b` reaches zero.
Enclosure operator/(const Enclosure& a, const Enclosure& b);

// These work to 128 bits, and throw std::domain_error outside the function's domain.
Enclosure log(const Enclosure& x);
Enclosure log1p(const Enclosure& x);
Enclosure expm1(const Enclosure& x);
Enclosure sqrt(const Enclosure& x);
Enclosure erf(const Enclosure& x);

/// Widened to 128-bit ends. A long sum needs this, or its denominators grow without bound.
Enclosure shortened(const Enclosure& x);

}  // namespace tducb::reference
