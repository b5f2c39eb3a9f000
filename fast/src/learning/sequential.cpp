// Confidence sequences that hold at all times and for all workers. docs/learning.md derives them.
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

class Sequential final : public Learner {
 public:
  explicit Sequential(const JobSettings& settings)
      : settings_(settings), relative_variance_(relative_variance(settings)) {}

  void observe(WorkerId worker, const Task& task) override {
    validate(task);
    History& history = histories_[worker];
    if (history.tasks++ == 0) {
      history.levels = sequential_levels(settings_, worker);
    }
    const Fine sample = exactly<Fine>(task.duration) / exactly<Fine>(task.fraction);
    const bool is_clipped = DoubleDouble{task.duration} > two_product(clip(), task.fraction);
    history.sum = history.sum + sample;
    history.clipped_sum = history.clipped_sum + (is_clipped ? exactly<Fine>(clip()) : sample);
    history.exposure = history.exposure + exactly<Fine>(task.failed_at.value_or(task.duration));
    history.failures += task.failed_at.has_value() ? 1 : 0;

    const Range mjct =
        outer_indices({settings_.mjct_min, settings_.mjct_max},
                      [&]<class Number>(Number) { return mjct_bounds<Number>(history); });
    Range mttf{settings_.mttf_min, settings_.mttf_max};
    if (history.exposure.nearest() > 0) {
      mttf =
          outer_indices(mttf, [&]<class Number>(Number) { return mttf_bounds<Number>(history); });
    }
    history.indices = {mjct.min, mjct.max, mttf.min, mttf.max};
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    require_job_number(job);
    const auto history = histories_.find(worker);
    if (history == histories_.end()) {
      return {settings_.mjct_min, settings_.mjct_max, settings_.mttf_min, settings_.mttf_max};
    }
    return history->second.indices;
  }

 private:
  [[nodiscard]] double clip() const { return 4 * settings_.mjct_max; }

  template <class Number>
  [[nodiscard]] Bounds<Number> mjct_bounds(const History& history) const {
    constexpr auto number = exactly<Number>;
    const auto tasks = counted<Number>(history.tasks);
    const Number level_per_task = narrowed<Number>(history.levels.mjct) / tasks;
    const Number spread =
        number(2) * square_root(narrowed<Number>(relative_variance_) * level_per_task);
    const Number skew = level_per_task / number(1.5);
    return {narrowed<Number>(history.clipped_sum) / tasks -
                (number(settings_.mjct_max) * spread + number(clip()) * skew),
            quotient_or(settings_.mjct_max, narrowed<Number>(history.sum) / tasks,
                        number(1) - (spread + skew))};
  }

  template <class Number>
  [[nodiscard]] Bounds<Number> mttf_bounds(const History& history) const {
    constexpr auto number = exactly<Number>;
    const auto exposure = narrowed<Number>(history.exposure);
    const auto failures = counted<Number>(history.failures);
    const Number prior = number(settings_.mttf_max);
    const Number threshold = narrowed<Number>(history.levels.mttf) +
                             log_one_plus(exposure / prior) +
                             failures * log_one_plus(prior / exposure) -
                             number(0.5) * log_one_plus(number(5) * failures);
    const Number spread = square_root(number(2) * threshold * failures);
    return {exposure / (failures + spread + threshold),
            quotient_or(settings_.mttf_max, exposure, failures - spread)};
  }

  JobSettings settings_;
  Fine relative_variance_;
  std::unordered_map<WorkerId, History> histories_;
};

}  // namespace

SequentialLevels sequential_levels(const JobSettings& settings, WorkerId worker) {
  constexpr auto fine = exactly<Fine>;
  static const Fine log_of_128 = log_one_plus(fine(127));
  const auto id = counted<Fine>(worker);
  const Fine two_over_part =
      (id + fine(100)) * (id + fine(101)) / Fine{two_product(50, settings.error_probability)};
  const Fine level = log_one_plus(two_over_part - fine(1));
  return {level + log_of_128, level};
}

std::unique_ptr<Learner> make_sequential(const JobSettings& settings) {
  return std::make_unique<Sequential>(settings);
}

}  // namespace tducb::fast
