// Vector passes over offers. The supply at a key is the total capacity of the offers up to it.
#pragma once

#include "clearing/offers.hpp"
#include "numeric/exact_sum.hpp"
#include "numeric/lanes.hpp"

namespace tducb::fast {

using Pivots = Lanes;

/// The supply at each pivot, summed in floating point in no particular order.
Pivots estimate_supplies(const Offers& offers, const Pivots& pivots);

/// Takes the supply at `key` from `need`, exactly. `estimate` must be at least half that supply.
void subtract_supply(const Offers& offers, double key, double estimate, ExactSum& need);

/// Keeps, in their order, the offers with low < key < high. `kept` may be `offers`.
void keep_between(const Offers& offers, double low, double high, Offers& kept);

/// Keeps the offers at exactly `key`, with their positions as their new keys.
/// Returns the two largest capacities among the offers below `key`.
TwoLargest keep_ties(const Offers& offers, double key, Offers& ties);

/// What the offers below `key` would gain if paid it. The relative error is about 3 * 2^-53.
double discount_at(const Offers& offers, double key);

}  // namespace tducb::fast
