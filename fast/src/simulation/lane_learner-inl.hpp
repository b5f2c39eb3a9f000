// The vector steps that both lane learners share.
#if defined(TDUCB_FAST_LANE_LEARNER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TDUCB_FAST_LANE_LEARNER_INL
#undef TDUCB_FAST_LANE_LEARNER_INL
#else
#define TDUCB_FAST_LANE_LEARNER_INL
#endif

#include "numeric/vector-inl.hpp"
#include "simulation/lane_learner.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

HWY_INLINE Vector clamped(Vector value, double min, double max) {
  return hn::Min(hn::Max(value, hn::Set(d, min)), hn::Set(d, max));
}

/// The capacity for an MJCT index of time/work and an MTTF index of `mttf`, neither clamped yet.
/// Each rests on a plain sum of at most `samples` positive terms, which is off by less than
/// samples * 2^-53 of itself. The discount covers both sums and 64 more roundings.
HWY_INLINE Vector safe_capacity(const CapacityRule& rule, Vector time, Vector work, Vector mttf,
                                Vector samples) {
  const Vector speed = hn::Div(work, hn::Add(time, hn::Set(d, 0x1p-700)));  // Never 0/0.
  const Vector duration =
      hn::Min(hn::Set(d, rule.deadline),
              hn::Mul(clamped(mttf, rule.mttf_min, rule.mttf_max), hn::Set(d, rule.hazard)));
  const Vector discount = hn::Sub(hn::Set(d, 1 - 0x1p-47), hn::Mul(samples, hn::Set(d, 0x1.1p-52)));
  const Vector bound =
      hn::Mul(hn::Mul(duration, discount), clamped(speed, rule.slowest, rule.fastest));
  return hn::Floor(clamped(bound, rule.least, rule.most));
}

/// Adds `term` to the vector at `sums`, and returns the new sums.
HWY_INLINE Vector add_to(double* sums, Vector term) {
  const Vector sum = hn::Add(hn::Load(d, sums), term);
  hn::Store(sum, d, sums);
  return sum;
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
