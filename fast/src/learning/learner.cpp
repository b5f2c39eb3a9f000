#include "tducb/fast/learner.hpp"

#include "learning/learners.hpp"
#include "refusal.hpp"

namespace tducb::fast {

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

std::unique_ptr<Learner> make_learner(LearnerKind kind, const JobSettings& settings) {
  validate(settings);
  return kind == LearnerKind::robust_ucb ? make_robust_ucb(settings) : make_sequential(settings);
}

double pessimistic_capacity(const JobSettings& settings, const Indices& indices, double demand) {
  return capacity(constraints_on_means(settings), indices.mjct_upper, indices.mttf_lower, demand);
}

}  // namespace tducb::fast
