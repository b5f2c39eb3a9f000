// What clearing is measured against.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "jobs.hpp"

namespace tducb::bench {

using BidPairs = std::vector<std::pair<double, std::uint32_t>>;

void sort_pairs(BidPairs& pairs);

/// Reads both inputs and writes both outputs, once.
void touch_once(Job& job);

/// Solves the job as a linear program, then again from the last basis without each winner.
/// Returns the total of the Clarke payments.
double pay_with_glpk(const Job& job);

}  // namespace tducb::bench
