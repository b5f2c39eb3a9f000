// How hard a witness is for a person to read. The shrinker takes only steps that lower this.
#pragma once

#include <compare>

#include "questions/witness.hpp"

namespace tducb::checker {

/// How hard a number is to read: its digits, and how far it is from the everyday range.
std::size_t effort(const Rational& value);

/// Compared member by member, so one offer fewer outweighs any number of digits.
struct Complexity {
  std::size_t offers = 0;
  std::size_t liars = 0;
  std::uint64_t bulk = 0;  ///< The lengths of the lists that are not the offers themselves.
  std::size_t digits = 0;

  auto operator<=>(const Complexity&) const = default;
};

Complexity complexity(const Witness& witness);

}  // namespace tducb::checker
