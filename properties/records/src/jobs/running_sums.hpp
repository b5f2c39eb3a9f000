// Sums of a ledger's numbers, to about 100 bits. Below, u is 2^-53.
#pragma once

#include <cstdint>
#include <vector>

#include "fast/src/numeric/double_double.hpp"
#include "tducb/properties/detail/task_history.hpp"

namespace tducb::properties::detail {

using fast::DoubleDouble;

/// With a relative error below 9u^2. Throws Undecided unless the value is zero or between 10^-60
/// and 10^60, where a product or quotient of three cannot leave the normal doubles.
DoubleDouble widened(const CompactNumber& value);

/// The s-th sample X counts while its tolerance, second moment * s / X^2, is at least the job's
/// confidence level. Levels never fall, so a sample that has stopped counting is forgotten.
class TruncatedSum {
 public:
  /// Both throw Undecided if a tolerance is too close to the level to call.
  void add(DoubleDouble sample, double second_moment, double level);
  void raise_level(double level);

  [[nodiscard]] std::uint64_t samples() const { return samples_; }
  [[nodiscard]] DoubleDouble sum() const { return sum_; }
  /// The sum of all that ever counted, to which the rounding errors are relative.
  [[nodiscard]] double turnover() const { return turnover_; }

 private:
  struct Doubtful {
    double tolerance;
    DoubleDouble sample;
  };

  std::uint64_t samples_ = 0;
  DoubleDouble sum_;
  double turnover_ = 0;
  std::vector<Doubtful> doubtful_;  // A heap, with the least tolerance first.
};

}  // namespace tducb::properties::detail
