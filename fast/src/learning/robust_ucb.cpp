// The paper's learner: Robust UCB on completion times, and on the delta surrogate for failures.
#include <unordered_map>

#include "learning/bounds.hpp"
#include "learning/learners.hpp"
#include "learning/truncated_sum.hpp"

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

class RobustUcb final : public FormulaLearner {
 public:
  explicit RobustUcb(const Priors& known)
      : FormulaLearner(known), mjct_moment_(mjct_moment(known)), mttf_moment_(mttf_moment(known)) {}

  void learn(WorkerId worker, const Sample& sample) override {
    History& history = histories_[worker];
    history.completions.add(sample.completion, mjct_moment_);
    if (sample.trial == Trial::failed) {
      history.lifetimes.add(priors().delta * counted<Fine>(history.successes), mttf_moment_);
      history.successes = 0;
    } else if (sample.trial == Trial::passed) {
      ++history.successes;
    }
  }

  void prepare_for(WorkerId worker, std::uint64_t job) override {
    if (const auto history = histories_.find(worker); history != histories_.end()) {
      const double level = rough_level(job).middle;
      history->second.completions.prepare_for(job, level);
      history->second.lifetimes.prepare_for(job, level);
    }
  }

  [[nodiscard]] MeanBounds<Rough> rough(WorkerId worker, std::uint64_t job) const override {
    return bounds(worker, job, rough_level(job));
  }

  [[nodiscard]] MeanBounds<Fine> fine(WorkerId worker, std::uint64_t job) const override {
    return bounds(worker, job, confidence_level<Fine>(job));
  }

  void keep(Archive& archive) override {
    archive.keep_map(histories_, [&](History& history) {
      history.completions.keep(archive);
      history.lifetimes.keep(archive);
      archive.keep(history.successes);
    });
  }

 private:
  struct History {
    TruncatedSum completions;
    TruncatedSum lifetimes;
    std::uint64_t successes = 0;  // Trials since the last failure.
  };

  template <class Number>
  [[nodiscard]] MeanBounds<Number> bounds(WorkerId worker, std::uint64_t job,
                                          const Number& level) const {
    const auto around_mean = [&](const TruncatedSum& samples,
                                 const Fine& moment) -> std::optional<Bounds<Number>> {
      if (samples.samples() == 0) {
        return std::nullopt;
      }
      const auto count = counted<Number>(samples.samples());
      const Number mean = narrowed<Number>(samples.at(job, level.nearest())) / count;
      const Number radius = setting<Number>(priors().radius_factor) *
                            square_root(narrowed<Number>(moment) * level / count);
      return Bounds<Number>{mean - radius, mean + radius};
    };
    const auto history = histories_.find(worker);
    if (history == histories_.end()) {
      return {};
    }
    return {around_mean(history->second.completions, mjct_moment_),
            around_mean(history->second.lifetimes, mttf_moment_)};
  }

  Fine mjct_moment_;  // u
  Fine mttf_moment_;
  std::unordered_map<WorkerId, History> histories_;
};

}  // namespace

std::unique_ptr<FormulaLearner> make_robust_ucb(const Priors& priors) {
  return std::make_unique<RobustUcb>(priors);
}

}  // namespace tducb::fast
