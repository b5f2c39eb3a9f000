// Real numbers known to within a radius, so that a formula carries its own error bound.
#pragma once

#include <cmath>
#include <cstdint>
#include <type_traits>

#include "numeric/double_double.hpp"

namespace tducb::fast {

/// The real number is within `radius` of `middle`, which is a double or a DoubleDouble.
template <class Real>
struct Ball {
  Real middle{};
  double radius = 0;

  /// Bounds the relative rounding error of one operation on Real.
  static constexpr double rounding = std::is_same_v<Real, double> ? 0x1p-53 : 0x1p-102;

  [[nodiscard]] double nearest() const {
    if constexpr (std::is_same_v<Real, double>) {
      return middle;
    } else {
      return middle.high;
    }
  }

  /// Doubles that surely enclose the number.
  [[nodiscard]] double lower() const { return nearest() - reach(); }
  [[nodiscard]] double upper() const { return nearest() + reach(); }

  /// The result of an operation whose operands leave it uncertain by `inherited`. The last factor
  /// covers the few roundings in working out the radius itself.
  static Ball rounded(Real result, double inherited) {
    Ball ball{result};
    ball.radius = (inherited + rounding * std::abs(ball.nearest())) * (1 + 0x1p-49);
    return ball;
  }

  friend Ball operator+(const Ball& a, const Ball& b) {
    return rounded(a.middle + b.middle, a.radius + b.radius);
  }

  friend Ball operator-(const Ball& a, const Ball& b) { return a + Ball{-b.middle, b.radius}; }

  friend Ball operator*(const Ball& a, const Ball& b) {
    return rounded(a.middle * b.middle, (std::abs(a.nearest()) + a.radius) * b.radius +
                                            std::abs(b.nearest()) * a.radius);
  }

  /// The divisor's lower() must be positive.
  friend Ball operator/(const Ball& a, const Ball& b) {
    const Ball quotient{a.middle / b.middle};
    return rounded(quotient.middle,
                   (a.radius + std::abs(quotient.nearest()) * b.radius) / b.lower());
  }

 private:
  [[nodiscard]] double reach() const {
    return (radius + 0x1p-52 * std::abs(nearest())) * (1 + 0x1p-49);
  }
};

using Rough = Ball<double>;
using Fine = Ball<DoubleDouble>;

template <class Number>
Number exactly(double value) {
  return {{value}};
}

template <>
inline Rough exactly<Rough>(double value) {
  return {value};
}

/// `value` as a Rough or a Fine.
template <class Number>
Number narrowed(const Fine& value) {
  if constexpr (std::is_same_v<Number, Fine>) {
    return value;
  } else {
    return Rough::rounded(value.nearest(), value.radius);
  }
}

/// Any count, also one beyond 2^53.
template <class Number>
Number counted(std::uint64_t count) {
  if (count <= 1ULL << 53U) {
    return exactly<Number>(static_cast<double>(count));
  }
  return narrowed<Number>({two_sum(static_cast<double>(count >> 32U) * 0x1p32,
                                   static_cast<double>(count & 0xFFFF'FFFFU))});
}

/// The middle must not be negative.
template <class Real>
Ball<Real> square_root(const Ball<Real>& square) {
  Ball<Real> root;
  if constexpr (std::is_same_v<Real, double>) {
    root.middle = std::sqrt(square.middle);
  } else {
    root.middle = square_root(square.middle);
  }
  return Ball<Real>::rounded(
      root.middle, root.nearest() > 0 ? square.radius / root.nearest() : std::sqrt(square.radius));
}

/// ln(1 + x), for x >= 0.
Rough log_one_plus(const Rough& x);
Fine log_one_plus(const Fine& x);

/// exp(x) - 1, for 0 <= x <= 100.
Fine exp_minus_one(const Fine& x);

}  // namespace tducb::fast
