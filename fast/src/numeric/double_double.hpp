// Numbers of about 106 bits, as unevaluated sums of two doubles. Below, u is 2^-53.
// All of this needs -ffp-contract=off, and operands whose products neither overflow nor underflow.
#pragma once

#include <bit>
#include <cmath>
#include <compare>
#include <cstdint>

// Our CMake files undo these flags. This stops any other build that would not.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__
#error "tducb::fast would pick wrong winners: compile it with -fno-fast-math -ffp-contract=off"
#endif

namespace tducb::fast {

struct DoubleDouble {
  double high = 0;  ///< The nearest double.
  double low = 0;

  /// Rounding is monotone, so comparing the parts in turn compares the sums.
  auto operator<=>(const DoubleDouble&) const = default;
};

/// a + b exactly (Knuth).
inline DoubleDouble two_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

/// a + b exactly, where a is zero or at least as large in magnitude as b (Dekker).
inline DoubleDouble ordered_two_sum(double a, double b) {
  const double sum = a + b;
  return {sum, b - (sum - a)};
}

/// Multiplying by this and subtracting leaves the upper 26 bits of a double (Veltkamp).
inline constexpr double splitter = 0x1p27 + 1;

/// a * b exactly (Dekker).
inline DoubleDouble two_product(double a, double b) {
  const auto upper_half = [](double x) { return splitter * x - (splitter * x - x); };
  const double a1 = upper_half(a);
  const double b1 = upper_half(b);
  const double a2 = a - a1;
  const double b2 = b - b1;
  const double product = a * b;
  return {product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
}

/// The relative error is at most 2u^2.
inline DoubleDouble operator+(DoubleDouble a, double b) {
  const DoubleDouble sum = two_sum(a.high, b);
  return ordered_two_sum(sum.high, sum.low + a.low);
}

// The relative errors of the four operations are below 3u^2 + 13u^3 for a sum, 7u^2 for a product
// and 15u^2 + 56u^3 for a quotient. The tests measure them against rationals.

inline DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble highs = two_sum(a.high, b.high);
  const DoubleDouble lows = two_sum(a.low, b.low);
  const DoubleDouble partial = ordered_two_sum(highs.high, highs.low + lows.high);
  return ordered_two_sum(partial.high, lows.low + partial.low);
}

inline DoubleDouble operator-(DoubleDouble a) { return {-a.high, -a.low}; }

inline DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble highs = two_product(a.high, b.high);
  return ordered_two_sum(highs.high, highs.low + (a.high * b.low + a.low * b.high));
}

inline DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double first = a.high / b.high;
  const DoubleDouble highs = two_product(b.high, first);
  const DoubleDouble partial = ordered_two_sum(highs.high, b.low * first);
  const DoubleDouble used = ordered_two_sum(partial.high, partial.low + highs.low);
  return ordered_two_sum(first, ((a.high - used.high) + (a.low - used.low)) / b.high);
}

/// One Newton step from the double root, with a relative error below 4u^2.
inline DoubleDouble square_root(DoubleDouble a) {
  if (a.high == 0) {
    return {};
  }
  const double first = std::sqrt(a.high);
  const DoubleDouble square = two_product(first, first);
  return ordered_two_sum(first, (((a.high - square.high) - square.low) + a.low) / (2 * first));
}

/// The next double above one that is finite and not negative.
inline double next_up(double value) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) + 1);
}

/// The least double that is not below a * b, where neither is negative.
inline double product_rounded_up(double a, double b) {
  const DoubleDouble product = two_product(a, b);
  return product.low > 0 ? next_up(product.high) : product.high;
}

/// The greatest double that is not above a / b, where a is not negative and b is positive.
inline double quotient_rounded_down(DoubleDouble a, double b) {
  const double first = a.high / b;
  const DoubleDouble used = two_product(first, b);
  const double near = first + ((a.high - used.high) - used.low + a.low) / b;
  const bool too_large = two_product(near, b) > a;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(near) - (too_large ? 1 : 0));
}

}  // namespace tducb::fast
