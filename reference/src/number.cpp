#include "tducb/reference/number.hpp"

#include <mpfr.h>

#include <cmath>
#include <limits>

namespace tducb::reference {
namespace {

/// Whether it is zero, or below 2^512 with no more significant bits than a double has.
bool is_whole_double(mpz_srcptr whole) {
  const std::size_t bits = mpz_sizeinbase(whole, 2);
  constexpr std::size_t digits = std::numeric_limits<double>::digits;
  return bits <= digits || (bits <= 512 && bits - mpz_scan1(whole, 0) <= digits);
}

}  // namespace

Rational fraction(std::int64_t numerator, std::int64_t denominator) {
  if (denominator == 0) {
    throw InvalidInput("a fraction cannot have a zero denominator");
  }
  return Rational(numerator) / Rational(denominator);
}

Rational from_double(double value) {
  if (!std::isfinite(value)) {
    throw InvalidInput(std::isnan(value) ? "NaN is not a number" : "a number cannot be infinite");
  }
  Rational exact;
  if (value != 0) {  // Most workers get nothing, and GMP has no short way for that.
    mpq_set_d(exact.backend().data(), value);
  }
  return exact;
}

double to_double(const Rational& value, Rounding rounding) {
  // Most numbers are a quotient of two whole numbers that doubles hold exactly, and a division of
  // doubles rounds to nearest. Its result is then far from both overflow and underflow.
  const mpq_srcptr parts = value.backend().data();
  if (rounding == Rounding::nearest && is_whole_double(mpq_numref(parts)) &&
      is_whole_double(mpq_denref(parts))) {
    return mpz_get_d(mpq_numref(parts)) / mpz_get_d(mpq_denref(parts));
  }
  // Rounding twice in one direction is the same as once. Rounding twice to nearest is not, so the
  // first step rounds to odd, which keeps the side of a tie that the value is on.
  MPFR_DECL_INIT(wide, std::numeric_limits<double>::digits + 11);
  if (rounding != Rounding::nearest) {
    const mpfr_rnd_t direction = rounding == Rounding::down ? MPFR_RNDD : MPFR_RNDU;
    mpfr_set_q(wide, value.backend().data(), direction);
    return mpfr_get_d(wide, direction);
  }
  const bool inexact = mpfr_set_q(wide, value.backend().data(), MPFR_RNDZ) != 0;
  if (inexact && mpfr_min_prec(wide) < mpfr_get_prec(wide)) {
    value.sign() > 0 ? mpfr_nextabove(wide) : mpfr_nextbelow(wide);
  }
  return mpfr_get_d(wide, MPFR_RNDN);
}

Rational round_to_multiple(const Rational& value, const Rational& step, Rounding rounding) {
  if (step <= 0) {
    throw InvalidInput("a rounding step must be positive");
  }
  Rational steps = value / step;
  if (rounding == Rounding::nearest) {
    steps += fraction(1, 2);
  }
  Rational whole;
  const auto divide = rounding == Rounding::up ? mpz_cdiv_q : mpz_fdiv_q;
  divide(mpq_numref(whole.backend().data()), mpq_numref(steps.backend().data()),
         mpq_denref(steps.backend().data()));
  return whole * step;
}

}  // namespace tducb::reference
