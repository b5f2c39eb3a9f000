// Whether an outcome could happen at all. A gain that rests on one that could not says little.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// How far the shares are beyond their capacities, or the market's own limit.
Measure beyond_limits(const Market& market, const Question& truth, const Answer& answer,
                      const Allowance& allowance);

/// Whether that is by more than any rounding of its shares explains.
bool is_impossible(const Market& market, const Question& question, const Answer& answer,
                   const Allowance& allowance);

}  // namespace tducb::checker
