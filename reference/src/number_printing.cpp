#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <string>

#include "tducb/reference/detail/magnitude.hpp"
#include "tducb/reference/number.hpp"

namespace tducb::reference {
namespace {

using Integer =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;

std::string digits_of(mpz_srcptr value) {
  std::string text(mpz_sizeinbase(value, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

/// Numbers from 10^-7 up to 10^21 are shown without an exponent.
bool is_plain(int exponent) { return exponent >= -7 && exponent < 21; }

}  // namespace

std::string to_string(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  std::string text = digits_of(mpq_numref(parts));
  if (mpz_cmp_ui(mpq_denref(parts), 1) != 0) {
    (text += '/') += digits_of(mpq_denref(parts));
  }
  return text;
}

std::optional<std::string> to_plain_decimal(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  if (mpz_cmp_ui(mpq_denref(parts), 1) == 0) {
    return digits_of(mpq_numref(parts));
  }
  static const Integer five = 5;
  Integer storage;
  mpz_ptr scratch = storage.backend().data();
  const mp_bitcnt_t twos = mpz_scan1(mpq_denref(parts), 0);
  mpz_fdiv_q_2exp(scratch, mpq_denref(parts), twos);
  const mp_bitcnt_t fives = mpz_remove(scratch, scratch, five.backend().data());
  if (mpz_cmp_ui(scratch, 1) != 0) {
    return std::nullopt;
  }
  const std::size_t places = std::max(twos, fives);
  mpz_ui_pow_ui(scratch, 5, places - fives);
  mpz_mul(scratch, scratch, mpq_numref(parts));
  mpz_mul_2exp(scratch, scratch, places - twos);
  mpz_abs(scratch, scratch);
  std::string text = digits_of(scratch);
  if (text.size() <= places) {
    text.insert(0, places + 1 - text.size(), '0');
  }
  text.insert(text.size() - places, 1, '.');
  return value.sign() < 0 ? '-' + text : text;
}

std::string to_readable(const Rational& value, int digits) {
  digits = std::max(digits, 1);
  // Most numbers that people type are short, and need no search for their decade.
  constexpr int always_plain = 8;
  if (mpz_size(mpq_denref(value.backend().data())) == 1) {
    const std::optional<std::string> plain = to_plain_decimal(value);
    if (plain && std::ssize(*plain) <= std::min(digits, always_plain)) {
      return *plain;
    }
  }
  const Rational size = abs(value);
  int exponent = detail::decade(size);
  const int last_place = exponent + 1 - digits;
  const Rational rounded = round_to_multiple(
      size, detail::power(10, is_plain(exponent) ? std::min(last_place, 0) : last_place),
      Rounding::nearest);
  std::string text = rounded == size ? "" : "~";
  text += value.sign() < 0 ? "-" : "";
  if (is_plain(exponent)) {
    return text + to_plain_decimal(rounded).value();
  }
  exponent = detail::decade(rounded);
  return text + to_plain_decimal(rounded / detail::power(10, exponent)).value() + 'e' +
         std::to_string(exponent);
}

}  // namespace tducb::reference
