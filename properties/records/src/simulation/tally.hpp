// What is kept of a run, whatever its length, and what the runs say together.
#pragma once

#include <span>
#include <vector>

#include "tducb/properties/simulation.hpp"

namespace tducb::properties {

/// The jobs at which the curve has a point. The last is `jobs`.
std::vector<std::uint64_t> curve_jobs(std::uint64_t jobs);

/// Kahan's sum, whose error does not grow with the number of terms.
class CompensatedSum {
 public:
  void add(double term) {
    const double corrected = term - surplus_;
    const double next = sum_ + corrected;
    surplus_ = (next - sum_) - corrected;
    sum_ = next;
  }

  [[nodiscard]] double value() const { return sum_; }

 private:
  double sum_ = 0;
  double surplus_ = 0;
};

class Tally {
 public:
  explicit Tally(const fast::Totals& optimum) : optimum_(optimum) {}

  void add(const fast::JobSummary& job);

  /// Ends a stretch of at least one job, for a point of the curve.
  void mark();

  /// The tallies must have been marked at `marks`, the last time after their last job.
  friend ExperimentResult summarize(std::span<const Tally> runs,
                                    std::span<const std::uint64_t> marks);

 private:
  struct Point {
    JobFigures<double> per_job;
    double regret;
  };

  [[nodiscard]] JobFigures<double> optimal() const;
  /// Over the jobs up to the last mark.
  [[nodiscard]] JobFigures<double> mean() const;

  fast::Totals optimum_;
  std::uint64_t jobs_ = 0;
  std::uint64_t last_other_set_ = 0;  // The last job whose winners were not the optimal set.
  std::uint64_t tasks_ = 0;
  std::uint64_t failures_ = 0;
  std::uint64_t late_tasks_ = 0;
  std::uint64_t late_jobs_ = 0;
  std::uint64_t violations_ = 0;
  std::uint64_t uncovered_ = 0;
  JobFigures<double> last_;
  // Sums are of the excess over the optimum, so that regret is not a difference of large numbers.
  JobFigures<CompensatedSum> excess_;
  JobFigures<CompensatedSum> stretch_excess_;
  std::uint64_t stretch_start_ = 0;
  std::vector<Point> points_;
};

ExperimentResult summarize(std::span<const Tally> runs, std::span<const std::uint64_t> marks);

}  // namespace tducb::properties
