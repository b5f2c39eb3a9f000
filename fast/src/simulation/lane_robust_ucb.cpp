#include "simulation/lane_robust_ucb.hpp"

#include <cmath>

#include "learning/learners.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulation/lane_robust_ucb.cpp"
#include <hwy/foreach_target.h>

#include "simulation/lane_learner-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

// The upper index of MJCT is (sum + unit_radius * sqrt(n))/n.
void write_robust_capacities(const RobustColumns& columns, const CapacityRule rule,
                             double unit_radius, double root_level, std::size_t begin,
                             std::size_t end, double* capacities) {
  for (std::size_t i = begin; i < end; i += hn::Lanes(d)) {
    const Vector samples = hn::Load(d, &columns.samples[i]);
    const Vector sum =
        hn::Add(hn::Load(d, &columns.lasting_time[i]), hn::Load(d, &columns.expiring_time[i]));
    const Vector time =
        hn::Add(sum, hn::Mul(hn::Set(d, unit_radius), hn::Load(d, &columns.root_of_samples[i])));
    const Vector mttf =
        hn::Sub(hn::Load(d, &columns.mttf_mean[i]),
                hn::Mul(hn::Load(d, &columns.mttf_radius[i]), hn::Set(d, root_level)));
    hn::Store(safe_capacity(rule, time, samples, mttf, samples), d, capacities + i);
  }
}

/// Lists in `outliers`, and leaves out of the sums, the samples that some job may truncate.
void add_robust_samples(const RobustColumns& columns, const Performance performance, double moment,
                        double delta, std::vector<std::size_t>& outliers) {
  const Vector one = hn::Set(d, 1);
  const Vector allowance = hn::Set(d, moment / LaneRobustUcb::above_every_level);
  for (std::size_t i = 0; i < performance.end; i += hn::Lanes(d)) {
    const Vector sample = hn::Load(d, performance.samples + i);
    const Vector ordinal =
        add_to(&columns.samples[i], hn::IfThenElseZero(hn::Gt(sample, hn::Zero(d)), one));
    hn::Store(hn::Sqrt(ordinal), d, &columns.root_of_samples[i]);
    const Mask is_outlier = hn::Gt(hn::Mul(sample, sample), hn::Mul(ordinal, allowance));
    const Mask is_trial = hn::Ge(hn::Load(d, performance.durations + i), hn::Set(d, delta));
    add_to(&columns.lasting_time[i], hn::IfThenZeroElse(is_outlier, sample));
    add_to(&columns.trials[i], hn::IfThenElseZero(is_trial, one));
    for_each_bit(bits_of(is_outlier), i, [&](std::size_t rank) { outliers.push_back(rank); });
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(write_robust_capacities);
HWY_EXPORT(add_robust_samples);

LaneRobustUcb::LaneRobustUcb(const JobSettings& settings, double tasks, std::size_t workers)
    : rule_(settings, tasks),
      delta_(settings.delta),
      radius_factor_(settings.radius_factor * inflated),
      mjct_moment_(mjct_moment(priors_of(settings)).nearest()),
      mttf_moment_(mttf_moment(priors_of(settings)).nearest()),
      columns_{workers},
      sums_(workers) {}

void LaneRobustUcb::start_job(std::uint64_t job) {
  const std::size_t place = (job - 1) % logs_of_jobs_.size();
  if (place == 0) {
    for (double& entry : logs_of_jobs_) {
      entry = static_cast<double>(std::max<std::uint64_t>(job++, 2));
    }
    portable_logs(logs_of_jobs_);
  }
  level_ = 4 * logs_of_jobs_[place];
  root_level_ = std::sqrt(level_);
  for (; !expiring_.empty() && expiring_.top().last_level < level_; expiring_.pop()) {
    count(expiring_.top(), -1);
  }
}

void LaneRobustUcb::write_capacities(std::size_t begin, std::size_t end, double* capacities) const {
  const double unit_radius = radius_factor_ * std::sqrt(mjct_moment_) * root_level_;
  HWY_DYNAMIC_DISPATCH(write_robust_capacities)
  (columns_, rule_, unit_radius, root_level_, begin, end, capacities);
}

// In doubt, a completion time counts and a lifetime does not: both make the capacity smaller.
void LaneRobustUcb::learn(const Performance& performance) {
  outliers_.clear();
  HWY_DYNAMIC_DISPATCH(add_robust_samples)(columns_, performance, mjct_moment_, delta_, outliers_);
  for (const std::size_t rank : outliers_) {
    const double sample = performance.samples[rank];
    admit({mjct_moment_ * columns_.samples[rank] / (sample * sample) * inflated, sample, rank,
           false});
  }
  for (const auto& [rank, failed_at] : performance.failures) {
    if (failed_at <= delta_ && performance.durations[rank] >= delta_) {
      const double sample = delta_ * (std::exchange(columns_.trials[rank], 0) - 1);
      const double ordinal = ++sums_[rank].lifetimes;
      columns_.mttf_radius[rank] = radius_factor_ * std::sqrt(mttf_moment_ / ordinal);
      admit({sample == 0 ? HUGE_VAL : mttf_moment_ * ordinal / (sample * sample) * deflated, sample,
             rank, true});
    }
  }
}

void LaneRobustUcb::admit(const Expiring& entry) {
  const bool counts = entry.last_level >= level_;
  count(entry, counts ? 1 : 0);
  if (counts && entry.last_level < above_every_level) {
    expiring_.push(entry);
  }
}

void LaneRobustUcb::count(const Expiring& entry, double sign) {
  Sums& sums = sums_[entry.rank];
  if (entry.is_lifetime) {
    sums.lifetime = sums.lifetime + sign * entry.sample;
    columns_.mttf_mean[entry.rank] = sums.lifetime.high / sums.lifetimes * deflated;
  } else {
    sums.expiring_time = sums.expiring_time + sign * entry.sample;
    columns_.expiring_time[entry.rank] = std::max(sums.expiring_time.high, 0.0);
  }
}

}  // namespace tducb::fast
#endif
