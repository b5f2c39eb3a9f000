#include "commands/clear/totals.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;
using Integer =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;

/// Stays over a common denominator, and is reduced once at the end, not after every term.
class UnreducedSum {
 public:
  void add(mpz_srcptr above, mpz_srcptr below) {
    mpq_ptr sum = sum_.backend().data();
    mpz_ptr factor = factor_.backend().data();
    if (mpz_divisible_p(mpq_denref(sum), below) == 0) {
      mpz_gcd(factor, mpq_denref(sum), below);
      mpz_divexact(factor, below, factor);
      mpz_mul(mpq_numref(sum), mpq_numref(sum), factor);
      mpz_mul(mpq_denref(sum), mpq_denref(sum), factor);
    }
    mpz_divexact(factor, mpq_denref(sum), below);
    mpz_addmul(mpq_numref(sum), above, factor);
  }

  Rational reduced() && {
    mpq_canonicalize(sum_.backend().data());
    return std::move(sum_);
  }

 private:
  Rational sum_;
  Integer factor_;
};

}  // namespace

Rational sum_of(std::span<const Rational> terms) {
  UnreducedSum sum;
  for (const Rational& term : terms) {
    if (!term.is_zero()) {
      sum.add(mpq_numref(term.backend().data()), mpq_denref(term.backend().data()));
    }
  }
  return std::move(sum).reduced();
}

Rational sum_of_products(std::span<const Rational> left, std::span<const Rational> right) {
  UnreducedSum sum;
  Integer above;
  Integer below;
  for (std::size_t place = 0; place < left.size(); ++place) {
    if (!right[place].is_zero()) {
      const mpq_srcptr a = left[place].backend().data();
      const mpq_srcptr b = right[place].backend().data();
      mpz_mul(above.backend().data(), mpq_numref(a), mpq_numref(b));
      mpz_mul(below.backend().data(), mpq_denref(a), mpq_denref(b));
      sum.add(above.backend().data(), below.backend().data());
    }
  }
  return std::move(sum).reduced();
}

}  // namespace tducb::cli
