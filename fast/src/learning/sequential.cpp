// Confidence sequences that hold at all times and for all workers. docs/learning.md derives them.
#include <algorithm>
#include <unordered_map>

#include "learning/bounds.hpp"
#include "learning/learners.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

struct History {
  SequentialLevels levels;
  std::uint64_t tasks = 0;
  std::uint64_t failures = 0;
  Fine sum;
  Fine clipped_sum;
  Fine exposure;
  Indices indices;  // They do not depend on the job, so they change only with a task.
};

/// A minimum moves no further than the further moved of its two arguments.
Fine lesser(const Fine& a, const Fine& b) {
  if (a.upper() < b.lower() || b.upper() < a.lower()) {
    return a.nearest() < b.nearest() ? a : b;
  }
  return {std::min(a.middle, b.middle), std::max(a.radius, b.radius)};
}

class Sequential final : public FormulaLearner {
 public:
  explicit Sequential(const Priors& known)
      : FormulaLearner(known),
        clip_{known.mjct_max.middle * DoubleDouble{4}, known.mjct_max.radius * 4},
        relative_variance_(relative_variance(known)) {}

  void learn(WorkerId worker, const Sample& sample) override {
    History& history = histories_[worker];
    if (history.tasks++ == 0) {
      history.levels = sequential_levels(priors(), worker);
    }
    history.sum = history.sum + sample.completion;
    history.clipped_sum = history.clipped_sum + lesser(sample.completion, clip_);
    history.exposure = history.exposure + sample.exposure;
    history.failures += sample.failed ? 1 : 0;
  }

  [[nodiscard]] MeanBounds<Rough> rough(WorkerId worker, std::uint64_t /*job*/) const override {
    return bounds<Rough>(worker);
  }

  [[nodiscard]] MeanBounds<Fine> fine(WorkerId worker, std::uint64_t /*job*/) const override {
    return bounds<Fine>(worker);
  }

  void observe(WorkerId worker, const Task& task) override {
    FormulaLearner::observe(worker, task);
    histories_[worker].indices = FormulaLearner::indices(worker, 1);
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    require_job_number(job);
    const auto history = histories_.find(worker);
    return history == histories_.end() ? FormulaLearner::indices(worker, job)
                                       : history->second.indices;
  }

  void keep(Archive& archive) override {
    archive.keep_map(histories_, [&](History& history) {
      archive.keep_all(history.tasks, history.failures, history.sum, history.clipped_sum,
                       history.exposure);
    });
    if (archive.is_restoring()) {
      for (auto& [worker, history] : histories_) {
        Archive::require(history.tasks > 0);
        history.levels = sequential_levels(priors(), worker);
        history.indices = FormulaLearner::indices(worker, 1);
      }
    }
  }

 private:
  template <class Number>
  [[nodiscard]] MeanBounds<Number> bounds(WorkerId worker) const {
    const auto found = histories_.find(worker);
    if (found == histories_.end()) {
      return {};
    }
    const History& history = found->second;
    return {mjct_bounds<Number>(history), history.exposure.nearest() > 0
                                              ? std::optional(mttf_bounds<Number>(history))
                                              : std::nullopt};
  }

  template <class Number>
  [[nodiscard]] Bounds<Number> mjct_bounds(const History& history) const {
    constexpr auto number = exactly<Number>;
    const auto tasks = counted<Number>(history.tasks);
    const Number level_per_task = narrowed<Number>(history.levels.mjct) / tasks;
    const Number spread =
        number(2) * square_root(narrowed<Number>(relative_variance_) * level_per_task);
    const Number skew = level_per_task / number(1.5);
    return {narrowed<Number>(history.clipped_sum) / tasks -
                (setting<Number>(priors().mjct_max) * spread + setting<Number>(clip_) * skew),
            quotient_or(priors().mjct.max, narrowed<Number>(history.sum) / tasks,
                        number(1) - (spread + skew))};
  }

  template <class Number>
  [[nodiscard]] Bounds<Number> mttf_bounds(const History& history) const {
    constexpr auto number = exactly<Number>;
    const auto exposure = narrowed<Number>(history.exposure);
    const auto failures = counted<Number>(history.failures);
    const auto prior = setting<Number>(priors().mttf_max);
    const Number threshold = narrowed<Number>(history.levels.mttf) +
                             log_one_plus(exposure / prior) +
                             failures * log_one_plus(prior / exposure) -
                             number(0.5) * log_one_plus(number(5) * failures);
    const Number spread = square_root(number(2) * threshold * failures);
    return {exposure / (failures + spread + threshold),
            quotient_or(priors().mttf.max, exposure, failures - spread)};
  }

  Fine clip_;  // For the lower bound, longer completion times count as this.
  Fine relative_variance_;
  std::unordered_map<WorkerId, History> histories_;
};

}  // namespace

SequentialLevels sequential_levels(const Priors& priors, WorkerId worker) {
  constexpr auto fine = exactly<Fine>;
  static const Fine log_of_128 = log_one_plus(fine(127));
  const auto id = counted<Fine>(worker);
  const Fine two_over_part =
      (id + fine(100)) * (id + fine(101)) / (fine(50) * priors.error_probability);
  const Fine level = log_one_plus(two_over_part - fine(1));
  return {level + log_of_128, level};
}

std::unique_ptr<FormulaLearner> make_sequential(const Priors& priors) {
  return std::make_unique<Sequential>(priors);
}

}  // namespace tducb::fast
