#include "tducb/reference/learner.hpp"

#include <algorithm>

#include "learners.hpp"
#include "require.hpp"

namespace tducb::reference {
namespace {

Rational clamped(const Rational& bound, Rounding rounding, const Rational& min,
                 const Rational& max) {
  if (bound <= min || bound >= max) {
    return std::clamp(bound, min, max);
  }
  return std::clamp(from_double(to_double(bound, rounding)), min, max);
}

}  // namespace

void validate(const JobSettings& settings) {
  validate(settings.constraints);
  require_positive("mjct-min", settings.mjct_min);
  require_at_most("mjct-min", settings.mjct_min, "mjct-max", settings.mjct_max);
  require_positive("mttf-min", settings.mttf_min);
  require_at_most("mttf-min", settings.mttf_min, "mttf-max", settings.mttf_max);
  static const Rational largest_mean = parse_number("1e300");
  require_at_most("mjct-max", settings.mjct_max, "the limit", largest_mean);
  require_at_most("mttf-max", settings.mttf_max, "the limit", largest_mean);
  require_shape(settings.sigma);
  require_positive("delta", settings.delta);
  require_not_negative("the radius factor", settings.radius_factor);
  require_probability("the error probability", settings.error_probability);
  validate(constraints_on_means(settings));
}

void validate(const Task& task) {
  require_positive("a task's fraction of the job", task.fraction);
  require_not_negative("the duration", task.duration);
  if (task.failed_at) {
    require_not_negative("the time of failure", *task.failed_at);
    require_at_most("the time of failure", *task.failed_at, "the duration", task.duration);
  }
}

std::string_view name(LearnerKind kind) {
  switch (kind) {
    case LearnerKind::robust_ucb:
      return "robust-ucb";
    case LearnerKind::sequential:
      return "sequential";
  }
  throw InvalidInput("no such learner");
}

std::optional<LearnerKind> learner_named(std::string_view text) {
  for (const LearnerKind kind : all_learners) {
    if (name(kind) == text) {
      return kind;
    }
  }
  return std::nullopt;
}

std::unique_ptr<Learner> make_learner(LearnerKind kind, const JobSettings& settings) {
  validate(settings);
  switch (kind) {
    case LearnerKind::robust_ucb:
      return make_robust_ucb(settings);
    case LearnerKind::sequential:
      return make_sequential(settings);
  }
  throw InvalidInput("no such learner");
}

Indices within_ranges(const Indices& bounds, const JobSettings& settings) {
  return {clamped(bounds.mjct_lower, Rounding::down, settings.mjct_min, settings.mjct_max),
          clamped(bounds.mjct_upper, Rounding::up, settings.mjct_min, settings.mjct_max),
          clamped(bounds.mttf_lower, Rounding::down, settings.mttf_min, settings.mttf_max),
          clamped(bounds.mttf_upper, Rounding::up, settings.mttf_min, settings.mttf_max)};
}

Rational pessimistic_capacity(const JobSettings& settings, const Indices& indices,
                              const Rational& demand) {
  Rational bound =
      capacity(constraints_on_means(settings), indices.mjct_upper, indices.mttf_lower, demand);
  // Inside its range the index stands for an irrational number, and so does the capacity.
  if (indices.mjct_upper == settings.mjct_max || indices.mjct_upper == settings.mjct_min) {
    return bound;
  }
  return from_double(to_double(bound, Rounding::down));
}

}  // namespace tducb::reference
