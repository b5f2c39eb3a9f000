#include "tducb/properties/detail/compact_number.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>
#include <limits>

namespace tducb::properties::detail {
namespace {

using reference::Rational;

constexpr std::int64_t digit_limit = 1'000'000'000'000'000'000;

/// Only twos and fives can cancel, so no greatest common divisor is needed.
Rational decimal_value(std::int64_t digits, int exponent) {
  auto twos = static_cast<unsigned long>(std::abs(exponent));
  auto fives = twos;
  for (; exponent < 0 && twos > 0 && digits % 2 == 0; --twos) {
    digits /= 2;
  }
  for (; exponent < 0 && fives > 0 && digits % 5 == 0; --fives) {
    digits /= 5;
  }
  Rational value(digits);
  mpq_ptr parts = value.backend().data();
  mpz_ui_pow_ui(mpq_denref(parts), 5, fives);
  mpz_mul_2exp(mpq_denref(parts), mpq_denref(parts), twos);
  if (exponent > 0) {
    mpz_mul(mpq_numref(parts), mpq_numref(parts), mpq_denref(parts));
    mpz_set_ui(mpq_denref(parts), 1);
  }
  return value;
}

std::optional<std::pair<std::int64_t, std::int64_t>> small_parts(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  if (mpz_fits_slong_p(mpq_numref(parts)) == 0 || mpz_fits_slong_p(mpq_denref(parts)) == 0) {
    return std::nullopt;
  }
  return std::pair(mpz_get_si(mpq_numref(parts)), mpz_get_si(mpq_denref(parts)));
}

bool fits_a_double(std::int64_t whole) {
  constexpr std::int64_t limit = std::int64_t{1} << std::numeric_limits<double>::digits;
  return whole >= -limit && whole <= limit;
}

/// The value of eight characters, if all are digits. Neighbours are joined in pairs, fours and
/// eights.
std::optional<std::uint64_t> eight_digits(const char* text) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  const std::uint64_t values = word - 0x3030303030303030U;
  if (std::endian::native != std::endian::little ||
      (((word + 0x4646464646464646U) | values) & 0x8080808080808080U) != 0) {
    return std::nullopt;
  }
  const std::uint64_t pairs = (values * 10 + (values >> 8U)) & 0x00ff00ff00ff00ffU;
  const std::uint64_t fours = (pairs * 100 + (pairs >> 16U)) & 0x0000ffff0000ffffU;
  return (fours * 10'000 + (fours >> 32U)) & 0xffffffffU;
}

/// Appends digits to `digits` while they last and it stays below the limit.
const char* take_digits(const char* next, const char* end, std::uint64_t& digits) {
  for (; next != end && *next >= '0' && *next <= '9' && digits < digit_limit / 10; ++next) {
    digits = digits * 10 + static_cast<std::uint64_t>(*next - '0');
  }
  return next;
}

}  // namespace

// Where long double is no wider than double, forty steps would lose the promised accuracy.
static_assert(std::numeric_limits<long double>::digits >= 64);

constinit const std::array<double, 2 * CompactNumber::max_exponent + 1> CompactNumber::powers = [] {
  std::array<double, 2 * max_exponent + 1> all{};
  long double power = 1;
  for (int exponent = 0; exponent <= max_exponent; ++exponent, power *= 10) {
    all[max_exponent + exponent] = static_cast<double>(power);
    all[max_exponent - exponent] = static_cast<double>(1 / power);
  }
  return all;
}();

CompactNumber::CompactNumber(std::int64_t digits, int exponent) {
  if (digits == 0) {
    return;
  }
  for (; digits % 10 == 0; digits /= 10) {
    ++exponent;
  }
  if (digits <= -digit_limit || digits >= digit_limit || std::abs(exponent) > max_exponent) {
    hold(decimal_value(digits, exponent));
  } else {
    held_.digits = digits;
    exponent_ = exponent;
  }
}

CompactNumber::CompactNumber(const Rational& value) {
  if (const auto parts = small_parts(value); parts && digit_limit % parts->second == 0) {
    std::int64_t scale = 1;
    int exponent = 0;
    for (; scale % parts->second != 0; scale *= 10) {
      --exponent;
    }
    if (std::int64_t digits = 0;
        !__builtin_mul_overflow(parts->first, scale / parts->second, &digits)) {
      *this = {digits, exponent};
      return;
    }
  }
  hold(value);
}

void CompactNumber::hold(const Rational& value) {
  held_.rational = new Rational(value);
  exponent_ = on_heap;
}

void CompactNumber::release() noexcept { delete held_.rational; }

bool CompactNumber::read_short(std::string_view text, std::optional<char> decimal_mark) {
  const char* const end = text.data() + text.size();
  std::uint64_t digits = 0;
  const char* next = take_digits(text.data(), text.data() + text.size(), digits);
  bool has_digit = next != text.data();
  std::ptrdiff_t exponent = 0;
  if (next != end && *next == decimal_mark) {
    const char* const decimals = ++next;
    for (; end - next >= 8 && digits < digit_limit / 100'000'000; next += 8) {
      const std::optional<std::uint64_t> eight = eight_digits(next);
      if (!eight) {
        break;
      }
      digits = digits * 100'000'000 + *eight;
    }
    next = take_digits(next, end, digits);
    exponent = decimals - next;
    has_digit = has_digit || next != decimals;
  }
  if (end - next >= 2 && (*next == 'e' || *next == 'E')) {
    const bool negative = next[1] == '-';
    std::uint8_t power = 0;
    const auto read = std::from_chars(next + (negative || next[1] == '+' ? 2 : 1), end, power);
    next = read.ec == std::errc{} ? read.ptr : next;
    exponent += negative ? -power : power;
  }
  constexpr std::size_t longest = max_digits + max_exponent;
  if (!has_digit || next != end || text.size() > longest) {
    return false;
  }
  for (; digits % 10 == 0 && digits != 0; digits /= 10) {
    ++exponent;
  }
  if (std::abs(exponent) > max_exponent) {
    return false;
  }
  if (!is_short()) {
    release();
  }
  held_.digits = static_cast<std::int64_t>(digits);
  exponent_ = digits == 0 ? 0 : static_cast<int>(exponent);
  return true;
}

CompactNumber CompactNumber::parse(std::string_view text) {
  CompactNumber number;
  return number.read_short(text) ? number : CompactNumber(reference::parse_number(text));
}

Rational CompactNumber::exact() const {
  if (is_zero()) {
    return {};
  }
  return is_short() ? decimal_value(digits(), exponent_) : *held_.rational;
}

double CompactNumber::nearest() const {
  if (!is_short()) {
    return nearest_double(*held_.rational);
  }
  constexpr int last_exact_power = 22;
  if (fits_a_double(digits()) && std::abs(exponent_) <= last_exact_power) {
    // Both operands are exact, so the one operation is the only rounding.
    const auto whole = static_cast<double>(digits());
    return exponent_ < 0 ? whole / power_of_ten(-exponent_) : whole * power_of_ten(exponent_);
  }
  const std::string text = std::to_string(digits()) + 'e' + std::to_string(exponent_);
  double value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::optional<std::pair<std::int64_t, std::int64_t>> CompactNumber::small_fraction() const {
  if (!is_short()) {
    return small_parts(*held_.rational);
  }
  std::int64_t above = digits();
  std::int64_t below = 1;
  bool overflow = false;
  for (int place = 0; place < exponent_ && !overflow; ++place) {
    overflow = __builtin_mul_overflow(above, 10, &above);
  }
  // The denominator is twos and fives, of which the digits cancel some. Counting the twos needs no
  // branch, which matters on a million random numbers.
  int fives = std::max(-exponent_, 0);
  const int cancelled = std::min(std::countr_zero(static_cast<std::uint64_t>(above)), fives);
  const int twos = fives - cancelled;
  above >>= cancelled;
  for (; fives > 0 && above % 5 == 0; --fives) {
    above /= 5;
  }
  below <<= twos;
  for (; fives > 0 && !overflow; --fives) {
    overflow = __builtin_mul_overflow(below, 5, &below);
  }
  return overflow ? std::nullopt : std::optional(std::pair(above, below));
}

void CompactNumber::append_decimal(std::string& text) const {
  std::array<char, max_digits> buffer{};
  const std::string_view figures(
      buffer.data(),
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(digits())).ptr);
  if (digits() < 0) {
    text += '-';
  }
  const std::ptrdiff_t whole = std::ssize(figures) + exponent_;
  if (exponent_ >= 0) {
    text.append(figures).append(exponent_, '0');
  } else if (whole > 0) {
    (text.append(figures.substr(0, whole)) += '.').append(figures.substr(whole));
  } else {
    text.append("0.").append(-whole, '0').append(figures);
  }
}

std::string CompactNumber::fraction_text() const {
  const auto parts = small_fraction();
  if (!parts) {
    return reference::to_string(exact());
  }
  std::string text = std::to_string(parts->first);
  return parts->second == 1 ? text : (text += '/') += std::to_string(parts->second);
}

CompactNumbers compact(std::span<const Rational> values) {
  return CompactNumbers(values.begin(), values.end());
}

std::vector<Rational> exact(std::span<const CompactNumber> values) {
  std::vector<Rational> result;
  result.reserve(values.size());
  for (const CompactNumber& value : values) {
    result.push_back(value.exact());
  }
  return result;
}

std::optional<int> last_place(std::span<const CompactNumber> values, std::optional<int> at_most) {
  int place = at_most.value_or(0);
  bool all_short = at_most.has_value();
  for (const CompactNumber& value : values) {
    all_short = all_short && value.is_short();
    place = std::min(place, value.exponent());
  }
  return all_short ? std::optional(place) : std::nullopt;
}

double nearest_double(const Rational& value) {
  if (const auto parts = small_parts(value);
      parts && fits_a_double(parts->first) && fits_a_double(parts->second)) {
    return static_cast<double>(parts->first) / static_cast<double>(parts->second);
  }
  return reference::to_double(value);
}

}  // namespace tducb::properties::detail
