// The vector passes of a simulated job. Shares are whole tasks, zero from `end` to its vector's
// end.
#pragma once

#include <vector>

#include "clearing/settlement.hpp"
#include "simulation/lane_learner.hpp"

namespace tducb::fast {

struct Supply {
  double total;  ///< Exact if it is below 2^53.
  double largest;
};

/// Of the first `end` capacities.
Supply measure_supply(const double* capacities, std::size_t end);

/// Counts the winners and the shares above `true_capacities`, and sums cost and payment under the
/// tariff. The sums are formed in one order on every instruction set.
JobSummary add_up(const Crew& crew, const double* shares, std::size_t end,
                  const double* true_capacities, const Tariff& tariff);

/// The memory behind a Performance.
struct PerformanceColumns {
  std::size_t size;
  Column samples{size};
  Column durations{size};
  Column exposures{size};
  std::vector<Failure> failures;
  /// A bit for each rank.
  std::vector<std::uint64_t> failed = std::vector<std::uint64_t>(size / word_size + 1);
};

/// Draws the duration of every task, finds those that fail, and counts those that last
/// longer than the positive `late_after`.
Performance perform(Crew& crew, const double* shares, std::size_t end, double tasks,
                    double late_after, PerformanceColumns& columns);

}  // namespace tducb::fast
