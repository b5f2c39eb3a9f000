#include "enclosure.hpp"

#include <mpfr.h>

#include <cstdlib>
#include <stdexcept>

namespace tducb::reference {
namespace {

constexpr mpfr_prec_t precision = 128;

using Increasing = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/// MPFR keeps constants for each thread, and does not free them when the thread ends.
struct ThreadCache {
  ~ThreadCache() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

void assign(mpfr_ptr to, const Rational& from, mpfr_rnd_t direction) {
  const mpq_srcptr parts = from.backend().data();
  // Most numbers here came from a double or from MPFR, and so need a shift and no division.
  const mp_bitcnt_t twos = mpz_scan1(mpq_denref(parts), 0);
  if (twos + 1 == mpz_sizeinbase(mpq_denref(parts), 2)) {
    mpfr_set_z_2exp(to, mpq_numref(parts), -static_cast<mpfr_exp_t>(twos), direction);
  } else {
    mpfr_set_q(to, parts, direction);
  }
}

Rational as_rational(mpfr_srcptr value) {
  if (mpfr_number_p(value) == 0) {
    throw std::domain_error("an enclosure left its function's domain");
  }
  Rational result;
  if (mpfr_zero_p(value) == 0) {
    const mpq_ptr parts = result.backend().data();
    const mpfr_exp_t twos = mpfr_get_z_2exp(mpq_numref(parts), value);
    (twos < 0 ? mpq_div_2exp : mpq_mul_2exp)(parts, parts,
                                             static_cast<mp_bitcnt_t>(std::abs(twos)));
  }
  return result;
}

/// The function increases, so rounding its argument and its value the same way gives a bound.
Enclosure image(Increasing function, const Enclosure& x) {
  thread_local const ThreadCache cache;
  MPFR_DECL_INIT(lower, precision);
  MPFR_DECL_INIT(upper, precision);
  assign(lower, x.lower, MPFR_RNDD);
  assign(upper, x.upper, MPFR_RNDU);
  const bool is_one_point = mpfr_equal_p(lower, upper) != 0;
  const bool is_rounded = function(lower, lower, MPFR_RNDD) != 0;
  if (is_one_point) {
    // MPFR rounds correctly, so the value rounded up is this number or the next.
    mpfr_set(upper, lower, MPFR_RNDU);
    if (is_rounded) {
      mpfr_nextabove(upper);
    }
  } else {
    function(upper, upper, MPFR_RNDU);
  }
  Enclosure bounds{as_rational(lower), {}};
  bounds.upper = as_rational(upper);
  return bounds;
}

}  // namespace

Enclosure operator*(const Enclosure& a, const Enclosure& b) {
  if (a.lower.sign() < 0 || b.lower.sign() < 0) {
    throw std::domain_error("an enclosure of a factor reaches below zero");
  }
  return {a.lower * b.lower, a.upper * b.upper};
}

Enclosure operator/(const Enclosure& a, const Enclosure& b) {
  if (a.lower.sign() < 0 || b.lower.sign() <= 0) {
    throw std::domain_error("an enclosure of a quotient is not known to be positive");
  }
  return {a.lower / b.upper, a.upper / b.lower};
}

Enclosure log(const Enclosure& x) { return image(mpfr_log, x); }
Enclosure log1p(const Enclosure& x) { return image(mpfr_log1p, x); }
Enclosure expm1(const Enclosure& x) { return image(mpfr_expm1, x); }
Enclosure sqrt(const Enclosure& x) { return image(mpfr_sqrt, x); }
Enclosure erf(const Enclosure& x) { return image(mpfr_erf, x); }
Enclosure shortened(const Enclosure& x) { return image(mpfr_set, x); }

}  // namespace tducb::reference
