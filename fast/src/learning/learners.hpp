// What the learners share, and their constants. The settings must be valid.
//
// A learner works on balls, so its inputs need not be doubles. The library feeds it doubles, and
// the ledger audit feeds it the decimals of a file, to 100 bits.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "learning/bounds.hpp"
#include "numeric/ball.hpp"
#include "saving/archive.hpp"
#include "tducb/fast/learner.hpp"

namespace tducb::fast {

/// The settings that a learner reads. The two ranges hold the true ones.
struct Priors {
  Range mjct;
  Range mttf;
  Fine mjct_max;
  Fine mttf_max;
  Fine sigma;
  Fine delta;
  Fine radius_factor;
  Fine error_probability;
};

Priors priors_of(const JobSettings& settings);

/// The first `delta` of a task is a trial, which it passes if it has no error in that time.
enum class Trial : std::uint8_t { too_short, passed, failed };

/// Balls cannot tell equal times from close ones, so this is asked of the exact times.
template <class Time>
Trial trial_in(const Time& duration, const std::optional<Time>& failed_at, const Time& delta) {
  if (duration < delta) {
    return Trial::too_short;
  }
  return failed_at && *failed_at <= delta ? Trial::failed : Trial::passed;
}

/// What one task tells of its worker.
struct Sample {
  Fine completion;  ///< The time that the whole job would have taken.
  Fine exposure;    ///< The time worked up to the first error, or else to the end.
  bool failed = false;
  Trial trial = Trial::too_short;
};

/// Not yet clamped into the ranges. Nothing for a mean of which nothing was seen.
template <class Number>
struct MeanBounds {
  std::optional<Bounds<Number>> mjct;
  std::optional<Bounds<Number>> mttf;
};

/// A learner is its two formulas. The indices follow from them in the same way for all.
class FormulaLearner : public Learner {
 public:
  explicit FormulaLearner(const Priors& priors) : priors_(priors) {}

  virtual void learn(WorkerId worker, const Sample& sample) = 0;

  /// Changes no bound. It may save work for a caller whose jobs come in order.
  virtual void prepare_for(WorkerId /*worker*/, std::uint64_t /*job*/) {}

  /// The same formulas in doubles, which settles most questions, and in 106 bits.
  [[nodiscard]] virtual MeanBounds<Rough> rough(WorkerId worker, std::uint64_t job) const = 0;
  [[nodiscard]] virtual MeanBounds<Fine> fine(WorkerId worker, std::uint64_t job) const = 0;

  /// Saves or restores all that it has learnt.
  virtual void keep(Archive& archive) = 0;

  /// These two need priors that are doubles.
  void observe(WorkerId worker, const Task& task) override;
  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override;

 protected:
  [[nodiscard]] const Priors& priors() const { return priors_; }

 private:
  Priors priors_;
};

std::unique_ptr<FormulaLearner> make_formula_learner(LearnerKind kind, const Priors& priors);
std::unique_ptr<FormulaLearner> make_robust_ucb(const Priors& priors);
std::unique_ptr<FormulaLearner> make_sequential(const Priors& priors);

/// A setting as a Rough or a Fine. One that is a double stays exact.
template <class Number>
Number setting(const Fine& value) {
  const bool is_double = value.radius == 0 && value.middle.low == 0;
  return is_double ? exactly<Number>(value.nearest()) : narrowed<Number>(value);
}

/// exp(sigma^2) - 1: the largest variance of a completion time, over its squared mean.
inline Fine relative_variance(const Priors& priors) {
  return exp_minus_one(priors.sigma * priors.sigma);
}

/// Robust UCB's bound u on the second moment of a completion time.
inline Fine mjct_moment(const Priors& priors) {
  return priors.mjct_max * priors.mjct_max * (exactly<Fine>(1) + relative_variance(priors));
}

/// Robust UCB's bound u on the second moment of a time to failure.
inline Fine mttf_moment(const Priors& priors) {
  return exactly<Fine>(2) * priors.mttf_max * priors.mttf_max;
}

/// The logarithms through which the sequential learner spends a worker's part a of the error
/// probability. The parts sum to all of it over ids 0, 1, 2, ...
struct SequentialLevels {
  Fine mjct;  ///< ln(256/a)
  Fine mttf;  ///< ln(2/a)
};

SequentialLevels sequential_levels(const Priors& priors, WorkerId worker);

}  // namespace tducb::fast
