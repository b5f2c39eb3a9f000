// Exact numbers for files with millions of them. Not a public interface.
#pragma once

#include <array>
#include <cmath>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tducb/reference/number.hpp"

namespace tducb::properties::detail {

/// Any rational, in 16 bytes. A *short* one is digits * 10^exponent, with no zero at the end of its
/// digits, and needs no help from GMP. Any other lives on the heap.
class CompactNumber {
 public:
  static constexpr int max_digits = 18;
  static constexpr int max_exponent = 40;

  CompactNumber() = default;
  CompactNumber(std::int64_t digits, int exponent);
  explicit CompactNumber(const reference::Rational& value);
  CompactNumber(const CompactNumber& other) : held_(other.held_), exponent_(other.exponent_) {
    if (!is_short()) {
      hold(*other.held_.rational);
    }
  }
  CompactNumber(CompactNumber&& other) noexcept
      : held_(std::exchange(other.held_, {})), exponent_(std::exchange(other.exponent_, 0)) {}
  CompactNumber& operator=(CompactNumber other) noexcept {
    std::swap(held_, other.held_);
    std::swap(exponent_, other.exponent_);
    return *this;
  }
  ~CompactNumber() {
    if (!is_short()) {
      release();
    }
  }

  /// As reference::parse_number().
  static CompactNumber parse(std::string_view text);

  /// Reads a short number that has no sign, such as "24", "0.1" or "2.5e-3". False, and nothing
  /// changed, on anything else. With no decimal mark, it reads no decimals.
  bool read_short(std::string_view text, std::optional<char> decimal_mark = '.');

  [[nodiscard]] bool is_short() const { return exponent_ != on_heap; }
  /// These two are of a short number.
  [[nodiscard]] std::int64_t digits() const { return held_.digits; }
  [[nodiscard]] int exponent() const { return exponent_; }

  [[nodiscard]] bool is_zero() const { return is_short() && digits() == 0; }
  [[nodiscard]] int sign() const {
    return is_short() ? (digits() > 0) - (digits() < 0) : held_.rational->sign();
  }

  [[nodiscard]] reference::Rational exact() const;
  [[nodiscard]] double nearest() const;

  /// Within 2^-51 of the value, relative to it, unless that is beyond the normal doubles.
  [[nodiscard]] double roughly() const {
    return is_short() ? static_cast<double>(digits()) * power_of_ten(exponent_) : nearest();
  }

  /// Numerator and denominator in lowest terms, if both fit.
  [[nodiscard]] std::optional<std::pair<std::int64_t, std::int64_t>> small_fraction() const;

  /// All digits of a short number, as reference::to_plain_decimal() gives them.
  void append_decimal(std::string& text) const;

  /// As reference::to_string().
  [[nodiscard]] std::string fraction_text() const;

  /// 10^exponent, for an exponent within max_exponent, with a relative error below 1.1 * 2^-53.
  static double power_of_ten(int exponent) { return powers[exponent + max_exponent]; }

  friend bool operator==(const CompactNumber& a, const CompactNumber& b) {
    return a.is_short() && b.is_short() ? a.exponent_ == b.exponent_ && a.digits() == b.digits()
                                        : a.exact() == b.exact();
  }

  friend std::strong_ordering operator<=>(const CompactNumber& a, const CompactNumber& b) {
    if (a.is_short() && b.is_short()) {
      if (a.exponent_ == b.exponent_) {
        return a.digits() <=> b.digits();
      }
      const double left = a.roughly();
      const double right = b.roughly();
      if (std::abs(left - right) > 0x1p-48 * std::abs(left)) {
        return left < right ? std::strong_ordering::less : std::strong_ordering::greater;
      }
    }
    return a.exact().compare(b.exact()) <=> 0;
  }

 private:
  static constexpr int on_heap = max_exponent + 1;
  static const std::array<double, 2 * max_exponent + 1> powers;

  void hold(const reference::Rational& value);
  void release() noexcept;

  union Held {
    std::int64_t digits;
    const reference::Rational* rational;
  };
  Held held_{};
  int exponent_ = 0;
};

using CompactNumbers = std::vector<CompactNumber>;

CompactNumbers compact(std::span<const reference::Rational> values);
std::vector<reference::Rational> exact(std::span<const CompactNumber> values);

/// The least of the numbers' exponents and `at_most`: -2 for cents. Nothing if a number is not
/// short, or `at_most` is nothing.
std::optional<int> last_place(std::span<const CompactNumber> values,
                              std::optional<int> at_most = 0);

/// reference::to_double() to nearest, but quicker on short numbers.
double nearest_double(const reference::Rational& value);

}  // namespace tducb::properties::detail
