#include "tducb/fast/learner.hpp"

#include <algorithm>

#include "learning/learners.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

/// The bounds, rounded outwards and clamped into `range`. `fine` is called only if doubles leave
/// either bound too uncertain.
template <class FineBounds>
Range outer_indices(Range range, const std::optional<Bounds<Rough>>& rough,
                    const FineBounds& fine) {
  if (!rough) {
    return range;
  }
  const auto clamped = [&](double value) { return std::clamp(value, range.min, range.max); };
  const auto is_sharp = [&](const Rough& bound) {
    return clamped(bound.upper()) - clamped(bound.lower()) <= index_error / 4 * range.max;
  };
  if (is_sharp(rough->lower) && is_sharp(rough->upper)) {
    return {clamped(rough->lower.lower()), clamped(rough->upper.upper())};
  }
  const Bounds<Fine> sharper = fine();
  return {clamped(sharper.lower.lower()), clamped(sharper.upper.upper())};
}

}  // namespace

void validate(const JobSettings& settings) {
  validate(settings.constraints);
  require_positive("mjct-min", settings.mjct_min);
  require_positive("mjct-max", settings.mjct_max);
  require_at_most("mjct-min", settings.mjct_min, "mjct-max", settings.mjct_max);
  require_positive("mttf-min", settings.mttf_min);
  require_positive("mttf-max", settings.mttf_max);
  require_at_most("mttf-min", settings.mttf_min, "mttf-max", settings.mttf_max);
  require_shape(settings.sigma);
  require_positive("delta", settings.delta);
  require_in_range("the radius factor", settings.radius_factor);
  require_probability("the error probability", settings.error_probability);
  validate(constraints_on_means(settings));
}

void validate(const Task& task) {
  require_positive("a task's fraction of the job", task.fraction, min_task_magnitude);
  require_in_range("the duration", task.duration, min_task_magnitude);
  if (task.failed_at) {
    require_in_range("the time of failure", *task.failed_at, min_task_magnitude);
    require_at_most("the time of failure", *task.failed_at, "the duration", task.duration);
  }
}

Priors priors_of(const JobSettings& settings) {
  constexpr auto fine = exactly<Fine>;
  return {{settings.mjct_min, settings.mjct_max},
          {settings.mttf_min, settings.mttf_max},
          fine(settings.mjct_max),
          fine(settings.mttf_max),
          fine(settings.sigma),
          fine(settings.delta),
          fine(settings.radius_factor),
          fine(settings.error_probability)};
}

void FormulaLearner::observe(WorkerId worker, const Task& task) {
  validate(task);
  learn(worker, {exactly<Fine>(task.duration) / exactly<Fine>(task.fraction),
                 exactly<Fine>(task.failed_at.value_or(task.duration)), task.failed_at.has_value(),
                 trial_in(task.duration, task.failed_at, priors_.delta.nearest())});
}

Indices FormulaLearner::indices(WorkerId worker, std::uint64_t job) const {
  require_job_number(job);
  const MeanBounds<Rough> bounds = rough(worker, job);
  const Range mjct =
      outer_indices(priors_.mjct, bounds.mjct, [&] { return *fine(worker, job).mjct; });
  const Range mttf =
      outer_indices(priors_.mttf, bounds.mttf, [&] { return *fine(worker, job).mttf; });
  return {mjct.min, mjct.max, mttf.min, mttf.max};
}

std::unique_ptr<FormulaLearner> make_formula_learner(LearnerKind kind, const Priors& priors) {
  switch (kind) {
    case LearnerKind::robust_ucb:
      return make_robust_ucb(priors);
    case LearnerKind::sequential:
      return make_sequential(priors);
  }
  throw InvalidInput("no such learner");
}

std::unique_ptr<Learner> make_learner(LearnerKind kind, const JobSettings& settings) {
  validate(settings);
  return make_formula_learner(kind, priors_of(settings));
}

double pessimistic_capacity(const JobSettings& settings, const Indices& indices, double demand) {
  return capacity(constraints_on_means(settings), indices.mjct_upper, indices.mttf_lower, demand);
}

}  // namespace tducb::fast
