// The auctions that are timed.
#pragma once

#include <random>
#include <vector>

#include "tducb/fast/clearing.hpp"

namespace tducb::bench {

enum class Shape {
  random,      ///< Uniform bids and capacities; about half the workers win.
  sorted,      ///< The same, cheapest first.
  reversed,    ///< The same, dearest first.
  all_equal,   ///< One bid for all.
  knife_edge,  ///< Half the capacities sum to the demand, but for rounding.
  slivers,     ///< The cheapest worker leaves 2^-53 of the job, which half the others share.
  one_large,   ///< The cheapest worker takes half the job, so its payment reaches many losers.
  one_huge,    ///< It takes all of the job, and its payment reaches half of all workers.
};

struct Job {
  static constexpr double ceiling = 100;

  explicit Job(std::size_t workers)
      : bids(workers), capacities(workers), allocation(workers), payments(workers) {}

  /// Draws new bids and capacities, for a demand of 1.
  void redraw(Shape shape, std::mt19937_64& random);

  fast::Totals clear(fast::Workspace& workspace) {
    return fast::clear({1, 0, ceiling, bids, capacities}, allocation, payments, workspace);
  }

  std::vector<double> bids;
  std::vector<double> capacities;
  std::vector<double> allocation;
  std::vector<double> payments;
};

}  // namespace tducb::bench
