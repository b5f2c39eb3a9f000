#include "tducb/reference/detail/magnitude.hpp"

#include <cstdlib>

namespace tducb::reference::detail {

Rational power(int base, int exponent) {
  Rational result = 1;
  const mpq_ptr parts = result.backend().data();
  mpz_ui_pow_ui(exponent < 0 ? mpq_denref(parts) : mpq_numref(parts),
                static_cast<unsigned long>(base), static_cast<unsigned long>(std::abs(exponent)));
  return result;
}

int decade(const Rational& value) {
  // GMP may count one digit too many in either part, so this starts high enough and comes down.
  const mpq_srcptr parts = value.backend().data();
  int exponent = static_cast<int>(mpz_sizeinbase(mpq_numref(parts), 10)) -
                 static_cast<int>(mpz_sizeinbase(mpq_denref(parts), 10)) + 1;
  const Rational size = abs(value);
  while (size < power(10, exponent)) {
    --exponent;
  }
  return exponent;
}

}  // namespace tducb::reference::detail
