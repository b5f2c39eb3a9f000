// Equal bids may have been ranked either way. These are the ways to make a program rank them as the
// records did, without knowing how it breaks ties.
#pragma once

#include "outcomes/variant.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// Variants in which only tied offers differ from `asked`; none if nothing ties.
///
/// Some have the tied bidders change places, for a program that goes by position. In the others,
/// their bids move apart by about a part in 10^12, which settles a tie under any rule. Each leans
/// towards `wanted`, and away from `given`. Both have the places of the recorded auction.
std::vector<Variant> rerankings(const Market& market, const Variant& asked, const Answer& wanted,
                                const Answer& given);

}  // namespace tducb::checker
