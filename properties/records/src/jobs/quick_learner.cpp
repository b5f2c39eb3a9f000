#include "jobs/quick_learner.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "jobs/learner_formulas.hpp"

namespace tducb::properties::detail {
namespace {

using formulas::Bound;
using formulas::Bounds;
using formulas::Formulas;
using formulas::real;
using formulas::Wide;
using formulas::Worker;
using reference::JobSettings;

/// learner_formulas.hpp derives this, and the allowance for doubles below.
double error_of_sums(const Worker& worker) {
  return 0x1p-98 * static_cast<double>(worker.tasks + 1);
}

/// Rounded outwards to a double, and clamped into its range.
Rational index_from(const Bound<Wide>& bound, double error, reference::Rounding way,
                    const Rational& min, const Rational& max) {
  const auto index_at = [&](const Wide& value) {
    if (mpfr_cmp_q(value.backend().data(), min.backend().data()) <= 0) {
      return min;
    }
    if (mpfr_cmp_q(value.backend().data(), max.backend().data()) >= 0) {
      return max;
    }
    const double rounded =
        mpfr_get_d(value.backend().data(), way == reference::Rounding::up ? MPFR_RNDU : MPFR_RNDD);
    return Rational(std::clamp(reference::from_double(rounded), min, max));
  };
  Rational index = index_at(bound.value - error * bound.scale);
  if (index != index_at(bound.value + error * bound.scale)) {
    throw Undecided();
  }
  return index;
}

Interval clamped(const Bound<double>& bound, double error, Interval range) {
  return {std::clamp(bound.value - error * bound.scale, range.low, range.high),
          std::clamp(bound.value + error * bound.scale, range.low, range.high)};
}

/// Capacity times MJCT, as the reference has it at this MTTF.
Rational longest_task(const JobSettings& settings, const Rational& mttf) {
  return settings.mjct_max *
         pessimistic_capacity(settings, {settings.mjct_max, settings.mjct_max, mttf, mttf});
}

}  // namespace

struct QuickLearner::State {
  State(reference::LearnerKind learner, const JobSettings& known)
      : kind(learner), settings(known), rough(kind, known), fine(kind, known) {}

  /// The worker as it stands at that job.
  Worker& at(reference::WorkerId id, std::uint64_t number) {
    if (number < job) {
      throw Undecided();
    }
    if (number > job) {
      job = number;
      rough.set_job(job);
    }
    if (id >= workers.size()) {
      workers.resize(id + 1);
    }
    workers[id].completion.raise_level(rough.level());
    workers[id].failure.raise_level(rough.level());
    return workers[id];
  }

  reference::LearnerKind kind;
  JobSettings settings;
  Formulas<double> rough;
  Formulas<Wide> fine;
  CompactNumber delta{settings.delta};
  DoubleDouble clip = widened(CompactNumber(4 * settings.mjct_max));
  Interval mjct_range{real<double>(settings.mjct_min), real<double>(settings.mjct_max)};
  Interval mttf_range{real<double>(settings.mttf_min), real<double>(settings.mttf_max)};
  // A task may last min(deadline, hazard * MTTF). Within the range, its two ends show both.
  double deadline = real<double>(longest_task(settings, settings.mttf_max));
  double hazard = real<double>(longest_task(settings, settings.mttf_min) / settings.mttf_min);
  std::uint64_t job = 0;
  std::vector<Worker> workers;
};

QuickLearner::QuickLearner(reference::LearnerKind kind, const JobSettings& settings)
    : state_(std::make_unique<State>(kind, settings)) {}

QuickLearner::~QuickLearner() = default;

void QuickLearner::observe(reference::WorkerId worker, std::uint64_t job,
                           const CompactNumber& share, const CompactNumber& demand,
                           const CompactJob::Task& task) {
  Worker& record = state_->at(worker, job);
  const DoubleDouble duration = widened(task.duration);
  const DoubleDouble sample = duration * widened(demand) / widened(share);
  ++record.tasks;
  if (state_->kind == reference::LearnerKind::sequential) {
    record.sum = record.sum + sample;
    record.clipped_sum = record.clipped_sum + std::min(sample, state_->clip);
    record.exposure = record.exposure + (task.failed_at ? widened(*task.failed_at) : duration);
    record.failures += task.failed_at ? 1 : 0;
    return;
  }
  const Formulas<double>& rough = state_->rough;
  record.completion.add(sample, rough.mjct_moment(), rough.level());
  if (task.duration < state_->delta) {
    return;
  }
  if (task.failed_at && *task.failed_at <= state_->delta) {
    const DoubleDouble successes{static_cast<double>(std::exchange(record.successes, 0))};
    record.failure.add(widened(state_->delta) * successes, rough.mttf_moment(), rough.level());
  } else {
    ++record.successes;
  }
}

reference::Indices QuickLearner::indices(reference::WorkerId worker, std::uint64_t job) {
  using reference::Rounding;
  const Worker& record = state_->at(worker, job);
  const JobSettings& known = state_->settings;
  if (record.tasks == 0) {
    return {known.mjct_min, known.mjct_max, known.mttf_min, known.mttf_max};
  }
  state_->fine.set_job(job);
  const Bounds<Wide> mjct = state_->fine.mjct(record, worker);
  const Bounds<Wide> mttf = state_->fine.mttf(record, worker);
  const double error = error_of_sums(record);
  return {index_from(mjct.lower, error, Rounding::down, known.mjct_min, known.mjct_max),
          index_from(mjct.upper, error, Rounding::up, known.mjct_min, known.mjct_max),
          index_from(mttf.lower, error, Rounding::down, known.mttf_min, known.mttf_max),
          index_from(mttf.upper, error, Rounding::up, known.mttf_min, known.mttf_max)};
}

Interval QuickLearner::capacity(reference::WorkerId worker, std::uint64_t job) {
  State& state = *state_;
  const Worker& record = state.at(worker, job);
  const double error = 0x1p-46 + error_of_sums(record);
  const Interval mjct = clamped(state.rough.mjct(record, worker).upper, error, state.mjct_range);
  const Interval mttf = clamped(state.rough.mttf(record, worker).lower, error, state.mttf_range);
  // This margin is for the roundings here, and for the reference's to doubles.
  constexpr double margin = 0x1p-46;
  return {std::min(state.deadline, state.hazard * mttf.low) / mjct.high * (1 - margin),
          std::min(state.deadline, state.hazard * mttf.high) / mjct.low * (1 + margin)};
}

}  // namespace tducb::properties::detail
