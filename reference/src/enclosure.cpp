#include "enclosure.hpp"

#include <mpfr.h>

#include <stdexcept>

namespace tducb::reference {
namespace {

constexpr mpfr_prec_t precision = 128;

using Increasing = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/// MPFR keeps constants for each thread, and does not free them when the thread ends.
struct ThreadCache {
  ~ThreadCache() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

/// The function increases, so rounding its argument and its value the same way gives a bound.
Rational bound(Increasing function, const Rational& argument, mpfr_rnd_t direction) {
  thread_local const ThreadCache cache;
  MPFR_DECL_INIT(value, precision);
  mpfr_set_q(value, argument.backend().data(), direction);
  function(value, value, direction);
  if (mpfr_number_p(value) == 0) {
    throw std::domain_error("an enclosure left its function's domain");
  }
  Rational result;
  mpfr_get_q(result.backend().data(), value);
  mpq_canonicalize(result.backend().data());
  return result;
}

Enclosure image(Increasing function, const Enclosure& x) {
  return {bound(function, x.lower, MPFR_RNDD), bound(function, x.upper, MPFR_RNDU)};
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
