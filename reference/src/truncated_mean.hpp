// The estimator of Bubeck, Cesa-Bianchi and Lugosi, "Bandits with heavy tail", Lemma 1.
#pragma once

#include <cstdint>
#include <vector>

#include "enclosure.hpp"

namespace tducb::reference {

/// With u a bound on the second moment and L the job's confidence level, the s-th sample X counts
/// only while X^2 <= u*s/L, that is, while L/u <= s/X^2.
class TruncatedMean {
 public:
  void add(const Rational& sample, const Enclosure& second_moment);

  /// From mean - radius to mean + radius, where radius = factor * sqrt(u*L/n). Needs a sample.
  [[nodiscard]] Enclosure bounds(const Enclosure& second_moment, const Enclosure& level,
                                 const Rational& factor) const;

  [[nodiscard]] bool empty() const { return samples_ == 0; }

 private:
  /// A sample that some job's L would leave out.
  struct Doubtful {
    Rational tolerance;  // s/X^2
    Rational sample;
    Enclosure running_sum;  // Of this sample and all in its run that tolerate more.
  };
  using Run = std::vector<Doubtful>;  // By falling tolerance.

  void add_doubtful(Doubtful doubtful);
  [[nodiscard]] Enclosure doubtful_sum(const Rational& threshold) const;

  std::uint64_t samples_ = 0;
  Enclosure settled_sum_;  // Of the samples that count for every job.
  // An insertion sums the rest of its run again, so only a short last run takes any. Two runs of
  // one length merge, which keeps them few. One long run would take quadratic time.
  std::vector<Run> runs_;
};

}  // namespace tducb::reference
