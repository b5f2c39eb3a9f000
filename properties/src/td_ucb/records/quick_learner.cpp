// The formulas are those of reference/src/robust_ucb.cpp and sequential.cpp. Each is evaluated in
// doubles, which settles most questions, or in 128 bits, which tells to which double the reference
// rounds an index.
//
// Errors, with u = 2^-53. A sample is a product and a quotient of three widened numbers, so it is
// within 50u^2. Each of at most 2n additions adds 4u^2 of the turnover. The reference's own
// enclosures are far narrower. So 2^-98 (n + 1), which is 256u^2 (n + 1), bounds what the sums
// bring. In doubles, a formula adds fewer than 30 roundings, for which 2^-46 = 128u allows. Both
// are relative to a bound's `scale`: the size of its terms, times any magnifying by a division.
#include "td_ucb/records/quick_learner.hpp"

#include <algorithm>
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <type_traits>
#include <vector>

#include "td_ucb/records/running_sums.hpp"

namespace tducb::properties::detail {
namespace formulas {

using reference::JobSettings;
using Wide = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<40, boost::multiprecision::allocate_stack>,
    boost::multiprecision::et_off>;

template <class Real>
Real real(const Rational& value) {
  widened(CompactNumber(value));  // Refuses a setting that is out of reach.
  if constexpr (std::is_same_v<Real, double>) {
    return nearest_double(value);
  } else {
    Wide result;
    mpfr_set_q(result.backend().data(), value.backend().data(), MPFR_RNDN);
    return result;
  }
}

template <class Real>
Real real(DoubleDouble value) {
  return Real(value.high) + value.low;
}

/// An unclamped confidence bound. An infinite one stands for the end of the range.
template <class Real>
struct Bound {
  Real value;
  Real scale = 0;
};

template <class Real>
struct Bounds {
  Bound<Real> lower{-HUGE_VAL};
  Bound<Real> upper{HUGE_VAL};
};

struct Worker {
  std::uint64_t tasks = 0;
  // Robust UCB.
  TruncatedSum completion;
  TruncatedSum failure;
  std::uint64_t successes = 0;
  // Sequential.
  std::uint64_t failures = 0;
  DoubleDouble sum;
  DoubleDouble clipped_sum;
  DoubleDouble exposure;
};

template <class Real>
class Formulas {
 public:
  Formulas(reference::LearnerKind kind, const JobSettings& settings)
      : is_robust_(kind == reference::LearnerKind::robust_ucb),
        mjct_max_(real<Real>(settings.mjct_max)),
        mttf_max_(real<Real>(settings.mttf_max)),
        factor_(real<Real>(settings.radius_factor)),
        error_probability_(real<Real>(settings.error_probability)),
        relative_variance_(expm1(real<Wide>(settings.sigma * settings.sigma))) {}

  void set_job(std::uint64_t job) { level_ = 4 * log_of(Real(std::max<std::uint64_t>(job, 2))); }

  [[nodiscard]] const Real& level() const { return level_; }
  [[nodiscard]] Real mjct_moment() const {
    return mjct_max_ * mjct_max_ * (1 + relative_variance_);
  }
  [[nodiscard]] Real mttf_moment() const { return 2 * mttf_max_ * mttf_max_; }

  [[nodiscard]] Bounds<Real> mjct(const Worker& worker, reference::WorkerId id) const {
    if (is_robust_ || worker.tasks == 0) {
      return around_mean(worker.completion, mjct_moment());
    }
    const auto n = Real(worker.tasks);
    const Real level = log_of(256 / budget(id));
    const Real spread = 2 * root_of(relative_variance_ * level / n);
    const Real skew = 2 * level / (3 * n);
    const Real clipped = real<Real>(worker.clipped_sum) / n;
    const Real margin = mjct_max_ * (spread + 4 * skew);
    return {{clipped - margin, clipped + margin},
            quotient(real<Real>(worker.sum) / n, 1, spread + skew)};
  }

  [[nodiscard]] Bounds<Real> mttf(const Worker& worker, reference::WorkerId id) const {
    if (is_robust_ || worker.exposure.high == 0) {
      return around_mean(worker.failure, mttf_moment());
    }
    using std::log1p;
    const Real exposure = real<Real>(worker.exposure);
    const auto failures = Real(worker.failures);
    // The two middle terms sum to at least ln(1 + failures), so c is over an eighth of the sum of
    // its terms' sizes.
    const Real c = log_of(2 / budget(id)) + log1p(exposure / mttf_max_) +
                   failures * log1p(mttf_max_ / exposure) - log1p(5 * failures) / 2;
    const Real root = root_of(2 * c * failures);
    const Real lower = exposure / (failures + root + c);
    Bounds<Real> bounds{{lower, 8 * lower}};
    if (worker.failures > 0) {
      bounds.upper = quotient(exposure, failures, root);
      bounds.upper.scale *= 8;
    }
    return bounds;
  }

 private:
  static Real log_of(const Real& x) {
    using std::log;
    return log(x);
  }

  static Real root_of(const Real& x) {
    using std::sqrt;
    return sqrt(x);
  }

  /// above / (more - less), or no bound unless that difference is positive.
  static Bound<Real> quotient(const Real& above, const Real& more, const Real& less) {
    const Real below = more - less;
    if (below < -1e-9 * more) {
      return {HUGE_VAL};
    }
    if (below < 1e-9 * more) {
      throw Undecided();
    }
    return {above / below, above / below * (more + less) / below};
  }

  [[nodiscard]] Real budget(reference::WorkerId id) const {
    return error_probability_ * 100 / (Real(id + 100) * Real(id + 101));
  }

  [[nodiscard]] Bounds<Real> around_mean(const TruncatedSum& samples, const Real& moment) const {
    if (samples.samples() == 0) {
      return {};
    }
    const Real each = 1 / Real(samples.samples());
    const Real mean = real<Real>(samples.sum()) * each;
    const Real radius = factor_ * root_of(moment * level_ * each);
    const Real scale = samples.turnover() * each + radius;
    return {{mean - radius, scale}, {mean + radius, scale}};
  }

  bool is_robust_;
  Real mjct_max_;
  Real mttf_max_;
  Real factor_;
  Real error_probability_;
  Real relative_variance_;
  Real level_ = 0;
};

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

}  // namespace formulas

using formulas::Bounds;
using formulas::Formulas;
using formulas::real;
using formulas::Wide;
using formulas::Worker;
using reference::JobSettings;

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
  double deadline = real<double>(formulas::longest_task(settings, settings.mttf_max));
  double hazard =
      real<double>(formulas::longest_task(settings, settings.mttf_min) / settings.mttf_min);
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
