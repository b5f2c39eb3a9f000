// The formulas are those of reference/src/robust_ucb.cpp and sequential.cpp. Each is evaluated in
// doubles, which settles most questions, or in 128 bits, which tells to which double the reference
// rounds an index.
//
// Errors, with u = 2^-53. A sample is a product and a quotient of three widened numbers, so it is
// within 50u^2. Each of at most 2n additions adds 4u^2 of the turnover. The reference's own
// enclosures are far narrower. So 2^-98 (n + 1), which is 256u^2 (n + 1), bounds what the sums
// bring. In doubles, a formula adds fewer than 30 roundings, for which 2^-46 = 128u allows. Both
// are relative to a bound's `scale`: the size of its terms, times any magnifying by a division.
#pragma once

#include <algorithm>
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <type_traits>

#include "jobs/running_sums.hpp"

namespace tducb::properties::detail::formulas {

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

}  // namespace tducb::properties::detail::formulas
