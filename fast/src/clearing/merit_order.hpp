// Sorting the few losers that payments can reach.
#pragma once

#include <hwy/base.h>
#include <hwy/contrib/sort/vqsort.h>

#include "clearing/offers.hpp"

namespace tducb::fast {

/// Writes the offers to `sorted`, cheapest first, with the key's bits in `hi` and the capacity's in
/// `lo`. Equal keys come in no particular order.
void sort_by_key(const Offers& offers, const hwy::Sorter& sorter, hwy::uint128_t* sorted);

}  // namespace tducb::fast
