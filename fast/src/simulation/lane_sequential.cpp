#include "simulation/lane_sequential.hpp"

#include <cmath>

#include "learning/learners.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulation/lane_sequential.cpp"
#include <hwy/foreach_target.h>

#include "simulation/lane_learner-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

// The upper index of MJCT is time/(n - spread * sqrt(n) - skew).
void write_sequential_capacities(const SequentialColumns& columns, const CapacityRule rule,
                                 std::size_t begin, std::size_t end, double* capacities) {
  for (std::size_t i = begin; i < end; i += hn::Lanes(d)) {
    const Vector samples = hn::Load(d, &columns.samples[i]);
    const Vector doubt = hn::Add(hn::Mul(hn::Load(d, &columns.spread[i]), hn::Sqrt(samples)),
                                 hn::Load(d, &columns.skew[i]));
    const Vector mttf =
        hn::Mul(hn::Load(d, &columns.exposure[i]), hn::Load(d, &columns.mttf_factor[i]));
    hn::Store(
        safe_capacity(rule, hn::Load(d, &columns.time[i]), hn::Sub(samples, doubt), mttf, samples),
        d, capacities + i);
  }
}

/// Lists in `stale` the ranks whose exposure has outgrown their MTTF factor.
void add_sequential_samples(const SequentialColumns& columns, const Performance performance,
                            std::vector<std::size_t>& stale) {
  for (std::size_t i = 0; i < performance.end; i += hn::Lanes(d)) {
    const Vector sample = hn::Load(d, performance.samples + i);
    add_to(&columns.samples[i], hn::IfThenElseZero(hn::Gt(sample, hn::Zero(d)), hn::Set(d, 1)));
    add_to(&columns.time[i], sample);
    const Vector exposure = add_to(&columns.exposure[i], hn::Load(d, performance.exposures + i));
    for_each_bit(bits_of(hn::Gt(exposure, hn::Load(d, &columns.stale_above[i]))), i,
                 [&](std::size_t rank) { stale.push_back(rank); });
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(write_sequential_capacities);
HWY_EXPORT(add_sequential_samples);

LaneSequential::LaneSequential(const JobSettings& settings, double tasks,
                               std::span<const WorkerId> ids)
    : rule_(settings, tasks), columns_{ids.size()}, failures_(ids.size()) {
  const Priors priors = priors_of(settings);
  const double variance = relative_variance(priors).nearest();
  for (std::size_t rank = 0; rank < ids.size(); ++rank) {
    const SequentialLevels levels = sequential_levels(priors, ids[rank]);
    columns_.spread[rank] = 2 * std::sqrt(variance * levels.mjct.nearest()) * inflated;
    columns_.skew[rank] = 2 * levels.mjct.nearest() / 3 * inflated;
    mttf_levels_.push_back(levels.mttf.nearest());
  }
}

void LaneSequential::write_capacities(std::size_t begin, std::size_t end,
                                      double* capacities) const {
  HWY_DYNAMIC_DISPATCH(write_sequential_capacities)(columns_, rule_, begin, end, capacities);
}

void LaneSequential::learn(const Performance& performance) {
  stale_.clear();
  HWY_DYNAMIC_DISPATCH(add_sequential_samples)(columns_, performance, stale_);
  for (const Failure& failure : performance.failures) {
    ++failures_[failure.rank];
    stale_.push_back(failure.rank);
  }
  for (const std::size_t rank : stale_) {
    refresh_mttf(rank);
  }
}

// In c = ln(2/a) + ln(1 + E/b) + N ln(1 + b/E) - ln(1 + 5N)/2, only the second term grows with E,
// and by less than `growth` while E grows by that part of itself. `doubt` covers the roundings in E
// and in 1 + b/E, which N multiplies.
void LaneSequential::refresh_mttf(std::size_t rank) {
  constexpr double growth = 0x1p-6;
  const double exposure = columns_.exposure[rank];
  const double failures = failures_[rank];
  const double prior = rule_.mttf_max;
  const double doubt = (columns_.samples[rank] + 64) * 0x1p-51;
  const double threshold = mttf_levels_[rank] + growth + doubt +
                           portable_log((1 + exposure / prior) / std::sqrt(1 + 5 * failures)) +
                           failures * portable_log(1 + prior / exposure) * (1 + doubt);
  columns_.mttf_factor[rank] =
      deflated / (failures + std::sqrt(2 * threshold * failures) + threshold);
  columns_.stale_above[rank] = exposure * (1 + growth);
}

}  // namespace tducb::fast
#endif
