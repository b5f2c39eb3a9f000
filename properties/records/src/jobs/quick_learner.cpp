#include "jobs/quick_learner.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "reference/src/learners.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::properties::detail {
namespace {

using fast::DoubleDouble;
using fast::Fine;
using reference::from_double;
using reference::JobSettings;

/// Throws Undecided beyond 10^-60 and 10^60. Within them, a product or quotient of three numbers
/// cannot leave the normal doubles.
DoubleDouble two_doubles(const Rational& value) {
  const double high = nearest_double(value);
  if (high < 1e-60 || high > 1e60) {
    throw Undecided();
  }
  return {high, reference::to_double(value - from_double(high))};
}

/// With a relative error below 9u^2, where u is 2^-53.
DoubleDouble widened(const CompactNumber& value) {
  constexpr int reach = CompactNumber::max_exponent;
  static const auto powers = [] {
    std::array<DoubleDouble, 2 * reach + 1> all;
    for (int exponent = -reach; exponent <= reach; ++exponent) {
      all[exponent + reach] = two_doubles(CompactNumber(1, exponent).exact());
    }
    return all;
  }();
  if (!value.is_short()) {
    return two_doubles(value.exact());
  }
  const auto high = static_cast<double>(value.digits());
  const DoubleDouble digits{high,
                            static_cast<double>(value.digits() - static_cast<std::int64_t>(high))};
  return value.exponent() == 0 ? digits : digits * powers[value.exponent() + reach];
}

/// A product and a quotient of three widened numbers is within 50u^2. The radius is 64u^2.
Fine ball_around(DoubleDouble value) { return {value, 0x1p-100 * value.high}; }

fast::Priors priors_of(const JobSettings& settings) {
  const auto ball = [](const Rational& value) {
    return ball_around(widened(CompactNumber(value)));
  };
  const auto range = [&](const Rational& min, const Rational& max) {
    return fast::Range{ball(min).lower(), ball(max).upper()};
  };
  return {range(settings.mjct_min, settings.mjct_max),
          range(settings.mttf_min, settings.mttf_max),
          ball(settings.mjct_max),
          ball(settings.mttf_max),
          ball(settings.sigma),
          ball(settings.delta),
          ball(settings.radius_factor),
          ball(settings.error_probability)};
}

/// Capacity times MJCT, as the reference has it at this MTTF.
Rational longest_task(const JobSettings& settings, const Rational& mttf) {
  return settings.mjct_max *
         pessimistic_capacity(settings, {settings.mjct_max, settings.mjct_max, mttf, mttf});
}

/// The point that is so many radii from the middle.
Rational point_of(const Fine& ball, int radii) {
  if (!std::isfinite(ball.upper())) {
    throw Undecided();
  }
  return from_double(ball.middle.high) + from_double(ball.middle.low) +
         radii * from_double(ball.radius);
}

Interval clamped(const fast::Rough& bound, fast::Range range) {
  return {std::clamp(bound.lower(), range.min, range.max),
          std::clamp(bound.upper(), range.min, range.max)};
}

}  // namespace

// Within the range of the MTTF, its two ends show both the deadline and the hazard.
QuickLearner::QuickLearner(reference::LearnerKind kind, const JobSettings& settings)
    : settings_(settings),
      delta_(settings.delta),
      priors_(priors_of(settings)),
      learner_(make_formula_learner(to_fast(kind), priors_)),
      deadline_(two_doubles(longest_task(settings, settings.mttf_max)).high),
      hazard_(two_doubles(longest_task(settings, settings.mttf_min) / settings.mttf_min).high) {}

void QuickLearner::observe(reference::WorkerId worker, const CompactNumber& share,
                           const CompactNumber& demand, const CompactJob::Task& task) {
  const DoubleDouble duration = widened(task.duration);
  learner_->learn(
      worker, {ball_around(duration * widened(demand) / widened(share)),
               ball_around(task.failed_at ? widened(*task.failed_at) : duration),
               task.failed_at.has_value(), fast::trial_in(task.duration, task.failed_at, delta_)});
}

reference::Indices QuickLearner::indices(reference::WorkerId worker, std::uint64_t job) const {
  const fast::MeanBounds<Fine> bounds = learner_->fine(worker, job);
  const auto indices_at = [&](int radii) {
    const auto& [mjct, mttf] = bounds;
    return reference::within_ranges({mjct ? point_of(mjct->lower, radii) : settings_.mjct_min,
                                     mjct ? point_of(mjct->upper, radii) : settings_.mjct_max,
                                     mttf ? point_of(mttf->lower, radii) : settings_.mttf_min,
                                     mttf ? point_of(mttf->upper, radii) : settings_.mttf_max},
                                    settings_);
  };
  // One radius holds the true bound. The reference works to 128 bits, so a second holds its result.
  reference::Indices found = indices_at(-2);
  if (found != indices_at(2)) {
    throw Undecided();
  }
  return found;
}

Interval QuickLearner::capacity(reference::WorkerId worker, std::uint64_t job) {
  learner_->prepare_for(worker, job);
  const fast::MeanBounds<fast::Rough> bounds = learner_->rough(worker, job);
  const Interval mjct = bounds.mjct ? clamped(bounds.mjct->upper, priors_.mjct)
                                    : Interval{priors_.mjct.max, priors_.mjct.max};
  const Interval mttf = bounds.mttf ? clamped(bounds.mttf->lower, priors_.mttf)
                                    : Interval{priors_.mttf.min, priors_.mttf.min};
  // This margin is for the roundings here and of the ranges, and for the reference's to doubles.
  constexpr double margin = 0x1p-46;
  return {std::min(deadline_, hazard_ * mttf.low) / mjct.high * (1 - margin),
          std::min(deadline_, hazard_ * mttf.high) / mjct.low * (1 + margin)};
}

}  // namespace tducb::properties::detail
