// An auction of short decimals or fractions, restated exactly in machine integers.
#pragma once

#include <cstdint>
#include <optional>

#include "tducb/reference/auction.hpp"

namespace tducb::reference {

struct WholeAuction {
  /// Ceiling times demand is at most 2^60. Capacities are cut to twice the demand, which changes no
  /// outcome: a worker can use at most one demand itself and one in another's place.
  BasicAuction<std::int64_t> auction;
  std::int64_t price_denominator;
  std::int64_t quantity_denominator;
};

/// The valid `auction` over common denominators, if its numbers are short enough.
std::optional<WholeAuction> in_whole_units(const Auction& auction);

/// An outcome of `whole`, in the units of the auction that it came from.
Outcome in_original_units(const BasicOutcome<std::int64_t>& outcome, const WholeAuction& whole);

}  // namespace tducb::reference
