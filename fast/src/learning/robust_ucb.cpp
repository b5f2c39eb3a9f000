// The paper's learner: Robust UCB on completion times, and on the delta surrogate for failures.
#include <unordered_map>

#include "learning/bounds.hpp"
#include "learning/learners.hpp"
#include "learning/truncated_sum.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

/// All workers of a job share its level, so the last one is kept.
Rough rough_level(std::uint64_t job) {
  thread_local std::uint64_t known_job = 0;
  thread_local Rough known_level;
  if (job != known_job) {
    known_level = confidence_level<Rough>(job);
    known_job = job;
  }
  return known_level;
}

/// What is known in advance of one of the two means.
struct Prior {
  Range range;
  Fine moment;  // u
};

class RobustUcb final : public Learner {
 public:
  explicit RobustUcb(const JobSettings& settings)
      : delta_(settings.delta),
        radius_factor_(settings.radius_factor),
        mjct_{{settings.mjct_min, settings.mjct_max}, mjct_moment(settings)},
        mttf_{{settings.mttf_min, settings.mttf_max}, mttf_moment(settings)} {}

  void observe(WorkerId worker, const Task& task) override {
    validate(task);
    History& history = histories_[worker];
    history.completions.add(exactly<Fine>(task.duration) / exactly<Fine>(task.fraction),
                            mjct_.moment);
    const bool is_trial = task.duration >= delta_;
    if (is_trial && task.failed_at.value_or(HUGE_VAL) <= delta_) {
      history.lifetimes.add(exactly<Fine>(delta_) * counted<Fine>(history.successes), mttf_.moment);
      history.successes = 0;
    } else if (is_trial) {
      ++history.successes;
    }
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    require_job_number(job);
    const auto history = histories_.find(worker);
    const bool seen = history != histories_.end();
    const Range mjct = seen ? estimate(history->second.completions, mjct_, job) : mjct_.range;
    const Range mttf = seen ? estimate(history->second.lifetimes, mttf_, job) : mttf_.range;
    return {mjct.min, mjct.max, mttf.min, mttf.max};
  }

 private:
  struct History {
    TruncatedSum completions;
    TruncatedSum lifetimes;
    std::uint64_t successes = 0;  // Trials since the last failure.
  };

  [[nodiscard]] Range estimate(const TruncatedSum& samples, const Prior& prior,
                               std::uint64_t job) const {
    if (samples.samples() == 0) {
      return prior.range;
    }
    const Rough level = rough_level(job);
    const Fine sum = samples.at(job, level.middle);
    return outer_indices(prior.range, [&]<class Number>(Number) {
      Number job_level;
      if constexpr (std::is_same_v<Number, Rough>) {
        job_level = level;
      } else {
        job_level = confidence_level<Fine>(job);
      }
      const auto count = counted<Number>(samples.samples());
      const Number mean = narrowed<Number>(sum) / count;
      const Number radius = exactly<Number>(radius_factor_) *
                            square_root(narrowed<Number>(prior.moment) * job_level / count);
      return Bounds<Number>{mean - radius, mean + radius};
    });
  }

  double delta_;
  double radius_factor_;
  Prior mjct_;
  Prior mttf_;
  std::unordered_map<WorkerId, History> histories_;
};

}  // namespace

std::unique_ptr<Learner> make_robust_ucb(const JobSettings& settings) {
  return std::make_unique<RobustUcb>(settings);
}

}  // namespace tducb::fast
