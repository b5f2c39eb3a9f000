// An auction of short decimals or fractions, restated exactly in machine integers.
#pragma once

#include <cstdint>
#include <optional>

#include "tducb/reference/auction.hpp"

namespace tducb::reference {

// The build hands these to Coq, which proves that with them nothing overflows.
inline constexpr std::int64_t max_denominator = std::int64_t{1} << 30U;
/// The most that ceiling times demand may be, in whole units.
inline constexpr std::int64_t max_product = std::int64_t{1} << 60U;
/// Capacities are cut to this many demands, which changes no outcome: a worker can use at most one
/// demand itself and one in another's place.
inline constexpr std::int64_t max_demands = 2;

struct WholeAuction {
  BasicAuction<std::int64_t> auction;
  std::int64_t price_denominator;
  std::int64_t quantity_denominator;
};

/// The valid `auction` over common denominators, if its numbers are short enough.
std::optional<WholeAuction> in_whole_units(const Auction& auction);

/// An outcome of `whole`, in the units of the auction that it came from.
Outcome in_original_units(const BasicOutcome<std::int64_t>& outcome, const WholeAuction& whole);

}  // namespace tducb::reference
