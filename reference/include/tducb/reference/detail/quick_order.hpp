// merit_order(), for large jobs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tducb/reference/number.hpp"

namespace tducb::reference {

std::vector<std::size_t> quick_merit_order(const std::vector<Rational>& bids);
std::vector<std::size_t> quick_merit_order(const std::vector<std::int64_t>& bids);

}  // namespace tducb::reference
