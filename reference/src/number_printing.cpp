#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <string>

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

Rational power_of_ten(long exponent) {
  Rational power;
  mpz_ui_pow_ui(mpq_numref(power.backend().data()), 10,
                static_cast<unsigned long>(std::abs(exponent)));
  return exponent < 0 ? 1 / power : power;
}

/// The e with 10^e <= size < 10^(e+1).
long decade(const Rational& size) {
  const mpq_srcptr parts = size.backend().data();
  long exponent = static_cast<long>(mpz_sizeinbase(mpq_numref(parts), 10)) -
                  static_cast<long>(mpz_sizeinbase(mpq_denref(parts), 10)) + 1;
  while (size < power_of_ten(exponent)) {
    --exponent;
  }
  return exponent;
}

/// Numbers from 10^-7 up to 10^21 are shown without an exponent.
bool is_plain(long exponent) { return exponent >= -7 && exponent < 21; }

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
  long exponent = decade(size);
  const long last_place = exponent + 1 - digits;
  const Rational rounded = round_to_multiple(
      size, power_of_ten(is_plain(exponent) ? std::min(last_place, 0L) : last_place),
      Rounding::nearest);
  std::string text = rounded == size ? "" : "~";
  text += value.sign() < 0 ? "-" : "";
  if (is_plain(exponent)) {
    return text + to_plain_decimal(rounded).value();
  }
  exponent = decade(rounded);
  return text + to_plain_decimal(rounded / power_of_ten(exponent)).value() + 'e' +
         std::to_string(exponent);
}

}  // namespace tducb::reference
