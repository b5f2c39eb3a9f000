// Equal bids may have been ranked either way. These are the ways to make a program rank them as the
// records did, without knowing how it breaks ties. In each, only tied offers differ from `asked`,
// and there are none if nothing ties. Each leans towards `wanted`, and away from `given`, which
// both have the places of the recorded auction.
#pragma once

#include "outcomes/variant.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// The tied bidders change places: first as the records suggest, and then in up to `further` other
/// ways.
std::vector<Variant> reorderings(const Market& market, const Variant& asked, const Answer& wanted,
                                 const Answer& given, std::size_t further);

/// Their bids move apart by about a part in 10^12, which settles a tie under any rule. That is
/// another auction, so its answer is not one that the program gives to this one.
std::vector<Variant> nudgings(const Market& market, const Variant& asked, const Answer& wanted,
                              const Answer& given);

}  // namespace tducb::checker
