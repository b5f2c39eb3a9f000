// The sum in Robust UCB's truncated mean, for any job, without the whole history.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "numeric/ball.hpp"
#include "saving/archive.hpp"

namespace tducb::fast {

/// L = 4 ln max(job, 2).
template <class Number>
Number confidence_level(std::uint64_t job) {
  return exactly<Number>(4) * log_one_plus(counted<Number>(std::max<std::uint64_t>(job, 2) - 1));
}

/// Sample number s, of value X, counts while L <= u * s / X^2: its last level.
class TruncatedSum {
 public:
  /// `moment` is u.
  void add(const Fine& sample, const Fine& moment);

  [[nodiscard]] std::uint64_t samples() const { return samples_; }

  /// The sum of the samples that count at `job`, whose L is about `level`. A sample that 106 bits
  /// cannot place is enclosed both ways.
  [[nodiscard]] Fine at(std::uint64_t job, double level) const;

  /// Makes at() quick for this job, and for others until a sample starts or stops counting.
  void prepare_for(std::uint64_t job, double level);

  void keep(Archive& archive);

 private:
  /// A sample that counts for some jobs and not for others.
  struct Expiring {
    Fine last_level;
    Fine sample;
    Fine running_sum;  // Over its run, up to and including it.
  };

  /// The same samples count at every level strictly between `low` and `high`, and have this sum.
  struct Stretch {
    double low = 0;
    double high = 0;
    Fine sum;

    [[nodiscard]] bool holds(double level) const { return low < level && level < high; }
  };

  /// Adds the expiring samples that count to `start`. If one is too close to call, it holds no
  /// level.
  [[nodiscard]] Stretch stretch_at(std::uint64_t job, double level, const Fine& start) const;

  Stretch prepared_;  // Of the expiring samples alone.
  std::uint64_t samples_ = 0;
  Fine lasting_;  // The sum of the samples that count for every job.
  // One run for each bit set in the size, longest first, each sorted by falling last level. Adding
  // and asking both take logarithmic time, and no sample is ever subtracted.
  std::vector<Expiring> expiring_;
};

}  // namespace tducb::fast
