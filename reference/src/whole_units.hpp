// Short decimals and fractions, restated exactly in machine integers. proofs/WholeUnits.v follows
// this file. It serves any type of number that has a parts_of().
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "tducb/reference/auction.hpp"

namespace tducb::reference {

// The build hands these to Coq, which proves that with them nothing overflows.
inline constexpr std::int64_t max_denominator = std::int64_t{1} << 30U;
/// The most that ceiling times demand may be, in whole units.
inline constexpr std::int64_t max_product = std::int64_t{1} << 60U;
/// Capacities are cut to this many demands, which changes no outcome: a worker can use at most one
/// demand itself and one in another's place.
inline constexpr std::int64_t max_demands = 2;

/// Of a number that is not negative. A part that does not fit is cut to the largest that does,
/// which is beyond every limit here.
struct Parts {
  std::int64_t numerator;
  std::int64_t denominator;
};

Parts parts_of(const Rational& value);

/// units_in() for one factor and one limit, so that many numerators share its division.
template <class Whole>
struct Scaling {
  Whole factor = 1;
  Whole limit = 0;
  Whole largest_uncut = limit / factor;

  constexpr Whole operator()(Whole numerator) const {
    return largest_uncut < numerator ? limit : numerator * factor;
  }
};

/// min(numerator * factor, limit). It multiplies only where the product is within the limit.
inline std::int64_t units_in(std::int64_t numerator, std::int64_t factor, std::int64_t limit) {
  return Scaling<std::int64_t>{factor, limit}(numerator);
}

/// The least common multiple of the denominators of the job's numbers and the workers'.
/// Nothing if it is above `most`.
template <class Number>
std::optional<std::int64_t> common_denominator(std::span<const Number> of_job,
                                               std::span<const Number> of_workers,
                                               std::int64_t most) {
  std::int64_t common = 1;
  const auto widen = [&](const Number& value) {
    if (const std::int64_t below = parts_of(value).denominator; common % below != 0) {
      common = units_in(common, below / std::gcd(common, below), most + 1);
    }
    return common <= most;
  };
  const bool fits = std::ranges::all_of(of_job, widen) && std::ranges::all_of(of_workers, widen);
  return fits ? std::optional(common) : std::nullopt;
}

/// min(value * denominator, limit), where `denominator` is a multiple of the value's own.
template <class Number>
std::int64_t over(const Number& value, std::int64_t denominator, std::int64_t limit) {
  const Parts parts = parts_of(value);
  return units_in(parts.numerator, denominator / parts.denominator, limit);
}

struct WholeAuction {
  BasicAuction<std::int64_t> auction;
  std::int64_t price_denominator;
  std::int64_t quantity_denominator;
};

/// The valid `auction` over common denominators, if its numbers are short enough.
template <class AnyAuction>
std::optional<WholeAuction> in_whole_units(const AnyAuction& auction) {
  using Number = decltype(auction.demand);
  const auto prices =
      common_denominator<Number>({&auction.ceiling, 1}, auction.bids, max_denominator);
  const auto quantities =
      common_denominator<Number>({&auction.demand, 1}, auction.capacities, max_denominator);
  if (!prices || !quantities) {
    return std::nullopt;
  }
  const std::int64_t ceiling = over(auction.ceiling, *prices, max_product + 1);
  const std::int64_t demand = over(auction.demand, *quantities, max_product + 1);
  if (ceiling > max_product / demand) {
    return std::nullopt;
  }
  const auto all_over = [](const std::vector<Number>& values, std::int64_t denominator,
                           std::int64_t limit) {
    std::vector<std::int64_t> units(values.size());
    std::ranges::transform(values, units.begin(),
                           [&](const Number& value) { return over(value, denominator, limit); });
    return units;
  };
  return WholeAuction{{demand, 0, ceiling, all_over(auction.bids, *prices, ceiling),
                       all_over(auction.capacities, *quantities, max_demands * demand)},
                      *prices,
                      *quantities};
}

/// An outcome of `whole`, in the units of the auction that it came from.
Outcome in_original_units(const BasicOutcome<std::int64_t>& outcome, const WholeAuction& whole);

}  // namespace tducb::reference
