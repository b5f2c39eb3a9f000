#include "numeric/exact_sum.hpp"

#include <algorithm>
#include <cstdlib>

namespace tducb::fast {

void ExactSum::carry() {
  for (int digit = first_; digit <= last_; ++digit) {
    if (digit == last_) {
      if (std::abs(digits_[digit]) <= static_cast<std::int64_t>(digit_mask)) {
        break;
      }
      ++last_;
    }
    digits_[digit + 1] += digits_[digit] >> digit_bits;
    digits_[digit] &= static_cast<std::int64_t>(digit_mask);
  }
  uncarried_terms_ = 0;
}

void ExactSum::subtract(ExactSum other) {
  other.carry();
  for (int digit = other.first_; digit <= other.last_; ++digit) {
    digits_[digit] -= other.digits_[digit];
  }
  first_ = std::min(first_, other.first_);
  last_ = std::max(last_, other.last_);
  carry();
}

double ExactSum::rounded() const {
  ExactSum magnitude = *this;
  auto& digits = magnitude.digits_;
  magnitude.carry();
  const bool negative = digits[magnitude.last_] < 0;
  if (negative) {
    for (int digit = first_; digit <= magnitude.last_; ++digit) {
      digits[digit] = -digits[digit];
    }
    magnitude.carry();
  }
  int top = magnitude.last_;
  while (top >= first_ && digits[top] == 0) {
    --top;
  }
  if (top < first_) {
    return 0;
  }

  // Keep the leading 63 bits and set the last of them if anything follows. The conversion to double
  // then rounds as it would the whole number. A sum of at least 2^-252 has top >= 2.
  const auto leading = static_cast<std::uint64_t>(digits[top]) << digit_bits |
                       static_cast<std::uint64_t>(digits[top - 1]);
  const int zeros = std::countl_zero(leading);
  const auto third = static_cast<std::uint64_t>(digits[top - 2]) << zeros;
  const std::uint64_t window = leading << zeros | third >> digit_bits;
  bool more = (third & digit_mask) != 0 || (window & 1U) != 0;
  for (int digit = first_; digit < top - 2; ++digit) {
    more |= digits[digit] != 0;
  }
  const auto kept = static_cast<std::int64_t>(window >> 1U | static_cast<std::uint64_t>(more));
  const int exponent = lowest_exponent + (top - 1) * digit_bits - zeros + 1;
  const auto scale = std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52U);
  return static_cast<double>(negative ? -kept : kept) * scale;
}

}  // namespace tducb::fast
