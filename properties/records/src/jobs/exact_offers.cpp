#include <algorithm>
#include <numeric>
#include <utility>

#include "jobs/compact_units.hpp"
#include "reference/src/supply_curve.hpp"
#include "tducb/properties/detail/offers.hpp"
#include "tducb/reference/detail/quick_order.hpp"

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

/// Turns counts of 1/denominator back into numbers.
class Unit {
 public:
  explicit Unit(std::int64_t denominator) : unit_(reference::fraction(1, denominator)) {}

  [[nodiscard]] CompactNumber times(std::int64_t count) const {
    if (std::int64_t digits = 0;
        unit_.is_short() && !__builtin_mul_overflow(count, unit_.digits(), &digits)) {
      return {digits, unit_.exponent()};
    }
    return count == 0 ? CompactNumber() : CompactNumber(count * unit_.exact());
  }

  /// Frees `counts`, and returns their sum.
  std::int64_t move_to(CompactNumbers& values, std::vector<std::int64_t>& counts) const {
    std::int64_t sum = 0;
    values.reserve(counts.size());
    for (const std::int64_t count : std::exchange(counts, {})) {
      values.push_back(times(count));
      sum += count;
    }
    return sum;
  }

 private:
  CompactNumber unit_;
};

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
  std::optional<reference::WholeAuction> scaled = reference::in_whole_units(auction);
  if (!scaled) {
    return std::nullopt;
  }
  reference::BasicAuction<std::int64_t>& whole = scaled->auction;
  auto outcome = reference::clear_on_curve(whole, reference::quick_merit_order(whole.bids), rule);
  // No total passes ceiling times demand, since no unit costs or is paid more than the ceiling.
  const std::int64_t cost = std::inner_product(whole.bids.begin(), whole.bids.end(),
                                               outcome.allocation.begin(), std::int64_t{0});
  const std::int64_t demand = std::exchange(whole, {}).demand;
  const Unit quantity(scaled->quantity_denominator);
  const Unit money(scaled->price_denominator * scaled->quantity_denominator);
  Figures<CompactNumber> figures{.total_cost = money.times(cost)};
  figures.shortfall =
      quantity.times(demand - quantity.move_to(figures.allocation, outcome.allocation));
  figures.total_payment = money.times(money.move_to(figures.payments, outcome.payments));
  return figures;
}

}  // namespace tducb::properties::detail
