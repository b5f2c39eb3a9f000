#include <algorithm>
#include <numeric>
#include <utility>

#include "reference/src/quick_order.hpp"
#include "reference/src/supply_curve.hpp"
#include "reference/src/whole_units.hpp"
#include "tducb/properties/detail/offers.hpp"

namespace tducb::properties::detail {
namespace {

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

/// How many times 10^place goes into the short `value`, which is not negative; at most `limit`.
std::int64_t units_of(const CompactNumber& value, int place, std::int64_t limit) {
  std::int64_t units = value.digits();
  for (int shift = place; shift < value.exponent() && units < limit; ++shift) {
    units = units > limit / 10 ? limit : units * 10;
  }
  return std::min(units, limit);
}

std::vector<std::int64_t> units_of(const CompactNumbers& values, int place, std::int64_t limit) {
  std::vector<std::int64_t> units(values.size());
  std::ranges::transform(values, units.begin(),
                         [&](const CompactNumber& value) { return units_of(value, place, limit); });
  return units;
}

/// Frees `units`, and returns their sum.
std::int64_t move_to(CompactNumbers& values, std::vector<std::int64_t>& units, int place) {
  std::int64_t sum = 0;
  values.reserve(units.size());
  for (const std::int64_t count : std::exchange(units, {})) {
    values.emplace_back(count, place);
    sum += count;
  }
  return sum;
}

}  // namespace

Figures<CompactNumber> figures_of(Auction auction, Outcome outcome) {
  Figures<CompactNumber> figures{
      .shortfall = CompactNumber(reference::shortfall(auction)),
      .total_cost = CompactNumber(sum_of_products(auction.bids, outcome.allocation)),
      .total_payment = CompactNumber(sum_of(outcome.payments))};
  auction = {};  // A million rationals make room for the copies.
  figures.allocation = compact(std::exchange(outcome.allocation, {}));
  figures.payments = compact(outcome.payments);
  return figures;
}

std::optional<Figures<CompactNumber>> clear_in_integers(const CompactAuction& auction,
                                                        reference::Rule rule) {
  const std::optional<int> price = last_place(auction.bids, last_place({&auction.ceiling, 1}));
  const std::optional<int> quantity =
      last_place(auction.capacities, last_place({&auction.demand, 1}));
  if (!price || !quantity) {
    return std::nullopt;
  }
  using reference::max_demands;
  using reference::max_product;
  const std::int64_t ceiling = units_of(auction.ceiling, *price, max_product + 1);
  const std::int64_t demand = units_of(auction.demand, *quantity, max_product + 1);
  if (ceiling > max_product / demand) {
    return std::nullopt;
  }
  reference::BasicAuction<std::int64_t> whole{
      demand, 0, ceiling, units_of(auction.bids, *price, ceiling),
      units_of(auction.capacities, *quantity, max_demands * demand)};
  auto outcome = reference::clear_on_curve(whole, reference::quick_merit_order(whole.bids), rule);
  // No total passes ceiling times demand, since no unit costs or is paid more than the ceiling.
  const std::int64_t cost = std::inner_product(whole.bids.begin(), whole.bids.end(),
                                               outcome.allocation.begin(), std::int64_t{0});
  whole = {};
  const int money = *price + *quantity;
  Figures<CompactNumber> figures{.total_cost = {cost, money}};
  figures.shortfall = {demand - move_to(figures.allocation, outcome.allocation, *quantity),
                       *quantity};
  figures.total_payment = {move_to(figures.payments, outcome.payments, money), money};
  return figures;
}

}  // namespace tducb::properties::detail
