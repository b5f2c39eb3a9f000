// The simulated workers, column by column, in merit order.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "simulation/draws.hpp"

namespace tducb::fast {

/// One number per worker, zero at first, aligned and padded for vectors.
class Column {
 public:
  explicit Column(std::size_t size) : values_(allocate_padded<double>(size)) {
    std::fill_n(values_.get(), size + max_lanes, 0);
  }

  [[nodiscard]] double* data() const { return values_.get(); }
  double& operator[](std::size_t rank) const { return values_[rank]; }

 private:
  PaddedArray<double> values_;
};

/// A worker's rank is its place in the merit order, which bids that never change leave fixed.
struct Crew {
  /// Throws InvalidInput if sigma or a worker's number is out of range.
  Crew(std::span<const SimulatedWorker> workers, double sigma, Seed seed);

  /// Returns when in its task the worker failed, and draws the working time to its next error.
  /// That time has no memory, so carrying it from task to task equals drawing it for each.
  double fail(std::size_t rank) { return std::exchange(life[rank], mttf[rank] * draws.lifetime()); }

  std::size_t size;
  std::vector<WorkerId> ids;
  Column cost{size};
  Column mjct{size};
  Column mttf{size};
  Column life{size};  ///< Working time until the next error.
  Draws draws;
};

}  // namespace tducb::fast
