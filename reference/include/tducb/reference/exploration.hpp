// The exploration jobs of td-ucb-separated. Nothing here reads a bid.
#pragma once

#include <cstdint>
#include <span>

#include "tducb/reference/auction.hpp"
#include "tducb/reference/learner.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::reference {

/// Which jobs explore, and which are learnt from. Only under td-ucb-separated does any explore.
struct Schedule {
  Rule rule = Rule::td_ucb;
  std::uint64_t explore_first = 0;  ///< As in Terms.

  /// How many of the first `jobs` jobs explore:
  /// min(jobs, max(explore_first, ceil(2 * jobs^(2/3)))).
  [[nodiscard]] std::uint64_t explorations_among(std::uint64_t jobs) const;

  /// Whether job number `job`, counted from 1, explores.
  [[nodiscard]] bool explores(std::uint64_t job) const;

  /// Whether the learner is shown the tasks of job number `job`.
  [[nodiscard]] bool learns_from(std::uint64_t job) const;

  /// Fills the workers to capacity in the order of their ids, and pays the ceiling for every unit.
  /// Exploration number e starts at place (e - 1) mod n of that order, and wraps around.
  [[nodiscard]] Outcome explore(const Auction& auction, std::span<const WorkerId> workers,
                                std::uint64_t job) const;
};

// The same under td-ucb-separated, with `explore_first` left at 0.
std::uint64_t explorations_among(std::uint64_t jobs);
bool is_exploration(std::uint64_t job);
Outcome explore(const Auction& auction, std::span<const WorkerId> workers, std::uint64_t job);

}  // namespace tducb::reference
