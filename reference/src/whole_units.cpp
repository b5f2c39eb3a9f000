#include "whole_units.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

namespace tducb::reference {
namespace {

/// Widens `common` to a multiple of each denominator. False if that takes it past the limit.
bool widen_for(std::span<const Rational> values, std::int64_t& common) {
  return std::ranges::all_of(values, [&](const Rational& value) {
    const mpz_srcptr denominator = mpq_denref(value.backend().data());
    if (mpz_cmp_si(denominator, max_denominator) > 0) {
      return false;
    }
    if (const std::int64_t below = mpz_get_si(denominator); common % below != 0) {
      common = std::lcm(common, below);
    }
    return common <= max_denominator;
  });
}

/// min(value * denominator, limit). The value is not negative, and that product is whole.
std::int64_t units_in(const Rational& value, std::int64_t denominator, std::int64_t limit) {
  const mpq_srcptr parts = value.backend().data();
  const std::int64_t factor = denominator / mpz_get_si(mpq_denref(parts));
  return mpz_cmp_si(mpq_numref(parts), limit / factor) > 0 ? limit
                                                           : mpz_get_si(mpq_numref(parts)) * factor;
}

std::vector<std::int64_t> units_in(std::span<const Rational> values, std::int64_t denominator,
                                   std::int64_t limit) {
  std::vector<std::int64_t> units(values.size());
  std::ranges::transform(values, units.begin(), [&](const Rational& value) {
    return units_in(value, denominator, limit);
  });
  return units;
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

std::optional<WholeAuction> in_whole_units(const Auction& auction) {
  std::int64_t prices = 1;
  std::int64_t quantities = 1;
  if (!widen_for({&auction.ceiling, 1}, prices) || !widen_for({&auction.demand, 1}, quantities) ||
      !widen_for(auction.bids, prices) || !widen_for(auction.capacities, quantities)) {
    return std::nullopt;
  }
  const std::int64_t ceiling = units_in(auction.ceiling, prices, max_product + 1);
  const std::int64_t demand = units_in(auction.demand, quantities, max_product + 1);
  if (ceiling > max_product / demand) {
    return std::nullopt;
  }
  return WholeAuction{{demand, 0, ceiling, units_in(auction.bids, prices, ceiling),
                       units_in(auction.capacities, quantities, max_demands * demand)},
                      prices,
                      quantities};
}

Outcome in_original_units(const BasicOutcome<std::int64_t>& outcome, const WholeAuction& whole) {
  return {each_over(outcome.allocation, whole.quantity_denominator),
          each_over(outcome.payments, whole.price_denominator * whole.quantity_denominator)};
}

}  // namespace tducb::reference
