// Sorting the few losers that payments can reach.
#pragma once

#include <hwy/base.h>
#include <hwy/contrib/sort/vqsort.h>

#include "clearing/offers.hpp"

namespace tducb::fast {

/// Up to this many offers are sorted in less time than it takes to search them.
inline constexpr std::size_t few_offers = 64;

/// Writes the offers to `sorted`, cheapest first, with the key's bits in `hi` and the capacity's in
/// `lo`. Equal keys come in no particular order.
void sort_by_key(const Offers& offers, const hwy::Sorter& sorter, hwy::uint128_t* sorted);

}  // namespace tducb::fast
