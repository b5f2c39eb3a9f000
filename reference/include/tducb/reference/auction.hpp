// One job: what the requester and the workers bring, and what they leave with.
#pragma once

#include <concepts>
#include <cstdint>
#include <vector>

#include "tducb/reference/number.hpp"

namespace tducb::reference {

/// What clearing needs of a number. It never divides. Floating point is shut out because it rounds.
template <class Number>
concept OrderedField = !std::floating_point<Number> && requires(const Number& a, const Number& b) {
  Number(0);
  { a + b } -> std::convertible_to<Number>;
  { a - b } -> std::convertible_to<Number>;
  { a* b } -> std::convertible_to<Number>;
  { a < b } -> std::convertible_to<bool>;
};

template <OrderedField Number>
struct BasicAuction {
  Number demand = Number(1);       ///< Units bought. The paper's is 1.
  Number floor = Number(0);        ///< The lowest bid allowed: c-lower.
  Number ceiling = Number(0);      ///< The highest bid allowed: c-upper.
  std::vector<Number> bids;        ///< Price per unit of each worker: b.
  std::vector<Number> capacities;  ///< The most that each worker may be given.

  bool operator==(const BasicAuction&) const = default;
};

/// Workers keep their input order.
template <OrderedField Number>
struct BasicOutcome {
  std::vector<Number> allocation;  ///< Each worker's share: x-PST.
  std::vector<Number> payments;    ///< Totals, not prices per unit: p.

  bool operator==(const BasicOutcome&) const = default;
};

using Auction = BasicAuction<Rational>;
using Outcome = BasicOutcome<Rational>;

/// Throws InvalidInput unless the theorems cover the auction: demand and ceiling positive,
/// 0 <= floor <= bid <= ceiling, and one capacity, not negative, for each bid.
void validate(const Auction& auction);

/// The part of the demand that all capacities together cannot cover.
Rational shortfall(const Auction& auction);

/// The sum of bid times share.
Rational total_cost(const Auction& auction, const Outcome& outcome);

Rational total_payment(const Outcome& outcome);

/// Rounds capacities down to multiples of demand/tasks, so that shares are whole tasks.
Auction in_whole_tasks(Auction auction, std::uint64_t tasks);

}  // namespace tducb::reference
