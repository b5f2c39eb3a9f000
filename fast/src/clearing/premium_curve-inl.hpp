// A premium curve, evaluated on a vector of quantities.
#if defined(TDUCB_FAST_PREMIUM_CURVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TDUCB_FAST_PREMIUM_CURVE_INL
#undef TDUCB_FAST_PREMIUM_CURVE_INL
#else
#define TDUCB_FAST_PREMIUM_CURVE_INL
#endif

#include <algorithm>

#include "clearing/premium_curve.hpp"
#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

/// A convex curve is the largest of its lines. Most quantities need only the first few, and the
/// others are looked up one by one.
class VectorPremium {
 public:
  explicit VectorPremium(const PremiumCurve& curve)
      : curve_(curve),
        first_lines_(curve.lines().first(std::min(curve.lines().size(), few))),
        their_end_(curve.lines().size() > few ? curve.lines()[few].start : HUGE_VAL) {}

  HWY_INLINE Vector operator()(Vector quantity) const {
    Vector premium = hn::Zero(d);
    for (const PremiumLine& line : first_lines_) {
      premium = hn::Max(
          premium, hn::Sub(hn::Mul(hn::Set(d, line.slope), quantity), hn::Set(d, line.discount)));
    }
    if (HWY_LIKELY(hn::AllFalse(d, hn::Gt(quantity, hn::Set(d, their_end_))))) {
      return premium;
    }
    const Lanes quantities = lanes_of(quantity);
    Lanes premiums = lanes_of(premium);
    for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane) {
      if (quantities[lane] > their_end_) {
        premiums[lane] = curve_(quantities[lane]);
      }
    }
    return hn::LoadU(d, premiums.data());
  }

 private:
  static constexpr std::size_t few = 8;

  const PremiumCurve& curve_;
  std::span<const PremiumLine> first_lines_;
  double their_end_;
};

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
