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

/// How many of the first `end` values, which are zero from there on, exceed the positive `limit`.
std::size_t count_above(const double* values, std::size_t end, double limit);

/// The memory behind a Performance.
struct PerformanceColumns {
  std::size_t size;
  Column samples{size};
  Column durations{size};
  Column exposures{size};
  std::vector<Failure> failures;
};

/// Draws the duration of every task, and finds those that fail.
Performance perform(Crew& crew, const double* shares, std::size_t end, double tasks,
                    PerformanceColumns& columns);

}  // namespace tducb::fast
