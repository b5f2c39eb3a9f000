// The vector type. Like every -inl header, this is read once for each instruction set.
#if defined(TDUCB_FAST_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TDUCB_FAST_VECTOR_INL
#undef TDUCB_FAST_VECTOR_INL
#else
#define TDUCB_FAST_VECTOR_INL
#endif

#include <hwy/highway.h>

#include <bit>
#include <cstdint>

#include "numeric/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Doubles>;
using Mask = hn::Mask<Doubles>;
inline constexpr Doubles d;
inline constexpr hn::RebindToUnsigned<Doubles> bits;

/// Calls `visit` with first + lane for each true lane, in order.
template <class Visit>
HWY_INLINE void for_each_true(Mask mask, std::size_t first, const Visit& visit) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(d, mask, bytes.data());
  for (unsigned lanes = bytes[0]; HWY_UNLIKELY(lanes != 0); lanes &= lanes - 1) {
    visit(first + std::countr_zero(lanes));
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
