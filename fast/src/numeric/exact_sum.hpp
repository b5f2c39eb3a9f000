// A sum of doubles with no rounding at all.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace tducb::fast {

/// A fixed-point number wide enough for any sum of capacities. Terms must be whole multiples of
/// 2^-252, as every input in range is, and below 2^270 in magnitude.
class ExactSum {
 public:
  ExactSum() = default;
  explicit ExactSum(double value) { add(value); }

  void add(double term) {
    if (term == 0) {
      return;
    }
    const auto bits = std::bit_cast<std::uint64_t>(term);
    const std::uint64_t significand = (bits & ((1ULL << 52U) - 1)) | (1ULL << 52U);
    const int place = static_cast<int>((bits >> 52U) & 0x7FFU) - 1075 - lowest_exponent;
    const int digit = place / digit_bits;
    const int shift = place % digit_bits;
    const std::uint64_t upper = significand >> (digit_bits - shift);
    const std::int64_t sign = term < 0 ? -1 : 1;
    digits_[digit] += sign * static_cast<std::int64_t>((significand << shift) & digit_mask);
    digits_[digit + 1] += sign * static_cast<std::int64_t>(upper & digit_mask);
    digits_[digit + 2] += sign * static_cast<std::int64_t>(upper >> digit_bits);
    first_ = digit < first_ ? digit : first_;
    last_ = digit + 2 > last_ ? digit + 2 : last_;
    if (++uncarried_terms_ == carry_interval) {
      carry();
    }
  }

  void subtract(ExactSum other);

  /// The nearest double, so it has the sum's sign and is zero only if the sum is.
  [[nodiscard]] double rounded() const;

 private:
  static constexpr int digit_bits = 32;
  static constexpr std::uint64_t digit_mask = 0xFFFF'FFFF;
  static constexpr int lowest_exponent = -320;  // Below the last bit of 2^-252's significand.
  static constexpr int digit_count = 22;
  static constexpr int carry_interval = 1 << 30;  // Each term adds less than 2^32 to a digit.

  /// Leaves every digit below `last_` in [0, 2^32), and the last, signed, no larger in magnitude.
  void carry();

  std::array<std::int64_t, digit_count> digits_{};
  int first_ = digit_count;  // Digits outside [first_, last_] are zero.
  int last_ = 0;
  int uncarried_terms_ = 0;
};

}  // namespace tducb::fast
