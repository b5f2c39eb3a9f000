#include "whole_units.hpp"

#include <limits>

namespace tducb::reference {
namespace {

std::int64_t cut_to_fit(mpz_srcptr whole) {
  return mpz_fits_slong_p(whole) != 0 ? mpz_get_si(whole)
                                      : std::numeric_limits<std::int64_t>::max();
}

std::vector<Rational> each_over(std::span<const std::int64_t> units, std::int64_t denominator) {
  std::vector<Rational> values(units.size());
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (units[i] != 0) {
      const std::int64_t common = std::gcd(units[i] % denominator, denominator);
      mpq_set_si(values[i].backend().data(), units[i] / common, denominator / common);
    }
  }
  return values;
}

}  // namespace

Parts parts_of(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  return {cut_to_fit(mpq_numref(parts)), cut_to_fit(mpq_denref(parts))};
}

Outcome in_original_units(const BasicOutcome<std::int64_t>& outcome, const WholeAuction& whole) {
  return {each_over(outcome.allocation, whole.quantity_denominator),
          each_over(outcome.payments, whole.price_denominator * whole.quantity_denominator)};
}

}  // namespace tducb::reference
