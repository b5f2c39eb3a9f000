#include "nearest_double.hpp"

#include <limits>

namespace tducb::cli {

double nearest_double(const reference::Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  const auto fits = [](mpz_srcptr whole) {
    return mpz_size(whole) <= 1 &&
           mpz_getlimbn(whole, 0) >> std::numeric_limits<double>::digits == 0;
  };
  if (fits(mpq_numref(parts)) && fits(mpq_denref(parts))) {
    // Both convert exactly, so the division is the only rounding.
    return value.sign() * static_cast<double>(mpz_getlimbn(mpq_numref(parts), 0)) /
           static_cast<double>(mpz_getlimbn(mpq_denref(parts), 0));
  }
  return reference::to_double(value);
}

}  // namespace tducb::cli
