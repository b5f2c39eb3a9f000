// Numbers of about 106 bits, as unevaluated sums of two doubles. Below, u is 2^-53.
// All of this needs -ffp-contract=off, and operands whose products neither overflow nor underflow.
#pragma once

#include <bit>
#include <cstdint>

namespace tducb::fast {

struct DoubleDouble {
  double high = 0;  ///< The nearest double.
  double low = 0;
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

/// The next double above one that is finite and not negative.
inline double next_up(double value) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) + 1);
}

/// The least double that is not below a * b, where neither is negative.
inline double product_rounded_up(double a, double b) {
  const DoubleDouble product = two_product(a, b);
  return product.low > 0 ? next_up(product.high) : product.high;
}

}  // namespace tducb::fast
