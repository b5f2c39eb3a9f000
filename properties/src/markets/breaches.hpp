// The checks of one job in tducb/properties/laws.hpp, as measures.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// The first of the breaches that a check found, if any.
Measure first_breach(properties::Law law, const std::vector<properties::Breach>& breaches,
                     const Allowance& allowance);

}  // namespace tducb::checker
