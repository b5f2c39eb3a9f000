// Whether recorded tasks fit what the learner was told in advance.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "tducb/properties/detail/task_history.hpp"

namespace tducb::properties::detail {

/// The model: a completion time is log-normal, with a mean in its range and a shape of at most
/// sigma, and the time to a failure is exponential, with a mean in its range. Each test gives the
/// n-th task a chance of 10^-9 / (n (n + 1)) to raise a false alarm, so that one may ask after
/// every task. Those chances sum to 10^-9.
class RangeCheck {
 public:
  explicit RangeCheck(const reference::JobSettings& settings);

  /// If `is_bare`, a failure may have come at any time in the task.
  void add(reference::WorkerId worker, double fraction, const CompactJob::Task& task, bool is_bare);

  [[nodiscard]] bool is_too_slow(reference::WorkerId worker) const;
  [[nodiscard]] std::vector<Contradiction> contradictions() const;

 private:
  struct Tally {
    std::uint64_t tasks = 0;
    std::uint64_t timed = 0;  // Tasks that took any time, and so have a logarithm.
    std::uint64_t failures = 0;
    double sum = 0;
    double logs = 0;  // Of the completion time over the greatest mean.
    double squared_logs = 0;
    double exposure = 0;  // Time worked up to a first error.
    double doubt = 0;     // How much longer that may have been.
    bool has_outlier = false;

    [[nodiscard]] double mean() const { return sum / static_cast<double>(tasks); }
    [[nodiscard]] double shape() const;
  };

  /// How far the mean of `count` logarithms may stray, if `asked` questions came before.
  [[nodiscard]] double leeway(std::uint64_t count, std::uint64_t asked) const;
  [[nodiscard]] bool is_too_varied(const Tally& tally) const;
  [[nodiscard]] std::optional<Contradiction> crew_is_too_varied() const;
  [[nodiscard]] bool is_too_slow(const Tally& tally) const;
  [[nodiscard]] bool is_too_quick(const Tally& tally) const;
  [[nodiscard]] std::vector<Contradiction> judge(const Tally& tally,
                                                 std::optional<reference::WorkerId> worker) const;

  Interval mjct_;
  Interval mttf_;
  double sigma_;
  double least_outlier_;
  std::unordered_map<reference::WorkerId, Tally> workers_;
  Tally everyone_;
};

}  // namespace tducb::properties::detail
