// Which auctions a search may generate.
#pragma once

#include <cstddef>
#include <optional>

#include "tducb/properties/laws.hpp"

namespace tducb::properties {

enum class Quantities {
  any,
  whole,  ///< Demand and capacities are whole numbers.
  unit,   ///< The demand is whole, and every capacity is 1.
};

enum class Prices { any, whole };

inline constexpr std::size_t max_generated_workers = 10000;

struct Domain {
  std::size_t min_workers = 1;
  std::size_t max_workers = 400;
  Quantities quantities = Quantities::any;
  Prices prices = Prices::any;
  // Each of these varies from case to case unless it is set. A set ceiling fixes the floor too.
  std::optional<Rational> demand;
  std::optional<Rational> floor;
  std::optional<Rational> ceiling;

  bool operator==(const Domain&) const = default;
};

/// Throws reference::InvalidInput if no valid auction lies in the domain.
void validate(const Domain& domain);

/// Whether the auction is valid and lies in the domain.
bool contains(const Domain& domain, const Auction& auction);

}  // namespace tducb::properties
