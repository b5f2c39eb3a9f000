// The exploration jobs of td-ucb-separated. Nothing here reads a bid.
#pragma once

#include <cstdint>
#include <span>

#include "tducb/reference/auction.hpp"
#include "tducb/reference/learner.hpp"

namespace tducb::reference {

/// How many of the first `jobs` jobs explore: min(jobs, max(first, ceil(2 * jobs^(2/3)))).
/// Here and below, `first` is Terms::explore_first.
std::uint64_t explorations_among(std::uint64_t jobs, std::uint64_t first = 0);

/// Whether job number `job`, counted from 1, explores.
bool is_exploration(std::uint64_t job, std::uint64_t first = 0);

/// Fills the workers to capacity in the order of their ids, and pays the ceiling for every unit.
/// Exploration number e starts at place (e - 1) mod n of that order, and wraps around.
Outcome explore(const Auction& auction, std::span<const WorkerId> workers, std::uint64_t job,
                std::uint64_t first = 0);

}  // namespace tducb::reference
