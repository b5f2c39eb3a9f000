#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <string>

#include "tducb/reference/number.hpp"

namespace tducb::reference {
namespace {

/// This many decimal digits always fit a machine word.
constexpr std::size_t word_digits = std::numeric_limits<unsigned long>::digits10;

[[noreturn]] void refuse(std::string_view text, std::string_view cause) {
  constexpr std::size_t shown = 40;
  std::string quoted;
  for (const char letter : text.substr(0, shown)) {
    quoted += letter >= ' ' && letter <= '~' ? letter : '?';
  }
  throw InvalidInput('"' + quoted + (text.size() > shown ? "...\" " : "\" ") + std::string(cause));
}

bool take(std::string_view& rest, char letter) {
  const bool found = rest.starts_with(letter);
  rest.remove_prefix(found ? 1 : 0);
  return found;
}

/// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& rest) { return !take(rest, '+') && take(rest, '-'); }

std::string_view take_digits(std::string_view& rest) {
  std::size_t count = 0;
  while (count < rest.size() && rest[count] >= '0' && rest[count] <= '9') {
    ++count;
  }
  const std::string_view digits = rest.substr(0, count);
  rest.remove_prefix(count);
  return digits;
}

int take_exponent(std::string_view& rest, std::string_view text) {
  if (!take(rest, 'e') && !take(rest, 'E')) {
    return 0;
  }
  const bool negative = take_sign(rest);
  const std::string_view digits = take_digits(rest);
  if (digits.empty()) {
    refuse(text, "is not a number");
  }
  int exponent = 0;
  for (const char digit : digits) {
    exponent = exponent * 10 + (digit - '0');
    if (exponent > max_number_exponent) {
      refuse(text, "has an exponent beyond the limit of " + std::to_string(max_number_exponent));
    }
  }
  return negative ? -exponent : exponent;
}

/// Sets `value` to whole.decimals * 10^exponent.
void set_decimal(mpq_ptr value, std::string_view whole, std::string_view decimals, int exponent) {
  if (exponent == 0 && whole.size() + decimals.size() <= word_digits) {
    const auto append = [](unsigned long sum, char digit) {
      return sum * 10 + static_cast<unsigned long>(digit - '0');
    };
    unsigned long top = std::accumulate(whole.begin(), whole.end(), 0UL, append);
    unsigned long bottom = 1;
    for (const char digit : decimals) {
      top = append(top, digit);
      bottom *= 10;
    }
    const unsigned long common = std::gcd(top, bottom);
    mpq_set_ui(value, top / common, bottom / common);
    return;
  }
  mpz_set_str(mpq_numref(value), (std::string(whole) += decimals).c_str(), 10);
  const int shift = exponent - static_cast<int>(decimals.size());
  mpz_ui_pow_ui(mpq_denref(value), 10, static_cast<unsigned long>(std::abs(shift)));
  if (shift > 0) {
    mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
  }
  mpq_canonicalize(value);
}

}  // namespace

Rational parse_number(std::string_view text) {
  if (text.size() > max_number_length) {
    refuse(text, "is longer than the limit of " + std::to_string(max_number_length) + " digits");
  }
  std::string_view rest = text;
  const bool negative = take_sign(rest);
  const std::string_view whole = take_digits(rest);
  Rational value;
  if (take(rest, '/')) {
    const std::string_view below = take_digits(rest);
    if (whole.empty() || below.empty() || !rest.empty()) {
      refuse(text, "is not a number");
    }
    Rational denominator;
    set_decimal(denominator.backend().data(), below, {}, 0);
    if (denominator == 0) {
      refuse(text, "has a zero denominator");
    }
    set_decimal(value.backend().data(), whole, {}, 0);
    value /= denominator;
  } else {
    const std::string_view decimals = take(rest, '.') ? take_digits(rest) : std::string_view{};
    const int exponent = take_exponent(rest, text);
    if ((whole.empty() && decimals.empty()) || !rest.empty()) {
      refuse(text, "is not a number");
    }
    set_decimal(value.backend().data(), whole, decimals, exponent);
  }
  if (negative) {
    value.backend().negate();
  }
  return value;
}

}  // namespace tducb::reference
