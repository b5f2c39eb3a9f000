// Elementary functions from +, -, * and / alone. Highway's own use fused multiply-add where there
// is one, so their last bit, and with it a whole simulation, would depend on the machine. Each is a
// Taylor series, cut where the next term is below 2^-53 of the result.
#if defined(TDUCB_FAST_ELEMENTARY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TDUCB_FAST_ELEMENTARY_INL
#undef TDUCB_FAST_ELEMENTARY_INL
#else
#define TDUCB_FAST_ELEMENTARY_INL
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

/// 1/first!, sign/(first + step)!, sign^2/(first + 2 step)!, ...
template <std::size_t count>
constexpr std::array<double, count> inverse_factorials(int first, int step, double sign) {
  std::array<double, count> terms{};
  double factorial = 1;
  int next = 1;
  for (std::size_t i = 0; i < count; ++i, factorial *= sign) {
    while (next <= first + static_cast<int>(i) * step) {
      factorial *= next++;
    }
    terms[i] = 1 / factorial;
  }
  return terms;
}

/// Horner's rule on the even and the odd terms side by side, which halves the wait.
template <std::size_t count>
HWY_INLINE Vector polynomial(const std::array<double, count>& terms, Vector x) {
  static_assert(count % 2 == 0);
  const Vector square = hn::Mul(x, x);
  Vector even = hn::Set(d, terms[count - 2]);
  Vector odd = hn::Set(d, terms[count - 1]);
#pragma GCC unroll 8
  for (std::size_t i = count - 2; i > 0; i -= 2) {
    even = hn::Add(hn::Mul(even, square), hn::Set(d, terms[i - 2]));
    odd = hn::Add(hn::Mul(odd, square), hn::Set(d, terms[i - 1]));
  }
  return hn::Add(even, hn::Mul(odd, x));
}

/// For a positive, normal x = 2^k m, ln x is k ln 2 + 2 artanh z, where z = (m - 1)/(m + 1).
/// Returns the first term, and sets z.
HWY_INLINE Vector reduce_logarithm(Vector x, Vector& z) {
  constexpr auto least = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  const auto shifted = hn::Add(hn::BitCast(bits, x), hn::Set(bits, one - least));
  const Vector m = hn::BitCast(
      d, hn::Add(hn::And(shifted, hn::Set(bits, (1ULL << 52U) - 1)), hn::Set(bits, least)));
  const Vector k = hn::Sub(hn::Or(hn::BitCast(d, hn::ShiftRight<52>(shifted)), hn::Set(d, 0x1p52)),
                           hn::Set(d, 0x1p52 + 1023));
  z = hn::Div(hn::Sub(m, hn::Set(d, 1)), hn::Add(m, hn::Set(d, 1)));
  return hn::Mul(k, hn::Set(d, std::numbers::ln2));
}

HWY_INLINE Vector finish_logarithm(Vector first_term, Vector z) {
  constexpr std::array series{2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                              2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
  return hn::Add(first_term, hn::Mul(z, polynomial(series, hn::Mul(z, z))));
}

HWY_INLINE Vector logarithm(Vector x) {
  Vector z = hn::Zero(d);
  const Vector first_term = reduce_logarithm(x, z);
  return finish_logarithm(first_term, z);
}

/// e^x for |x| < 700, with a relative error of about (1 + |x|) * 2^-52.
HWY_INLINE Vector exponential(Vector x) {
  constexpr auto series = inverse_factorials<14>(0, 1, 1);
  const Vector offset = hn::Set(d, 0x1.8p52);  // Adding it leaves a whole number in the last bits.
  const Vector shifted = hn::Add(hn::Mul(x, hn::Set(d, std::numbers::log2e)), offset);
  const Vector rest = hn::Sub(x, hn::Mul(hn::Sub(shifted, offset), hn::Set(d, std::numbers::ln2)));
  return hn::BitCast(d, hn::Add(hn::BitCast(bits, polynomial(series, rest)),
                                hn::ShiftLeft<52>(hn::BitCast(bits, shifted))));
}

/// For |x| <= pi/4.
HWY_INLINE Vector sine(Vector x) {
  constexpr auto series = inverse_factorials<8>(1, 2, -1);
  return hn::Mul(x, polynomial(series, hn::Mul(x, x)));
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
