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

/// Lanes that the vector does not have are zero.
HWY_INLINE Lanes lanes_of(Vector vector) {
  Lanes lanes{};
  hn::StoreU(vector, d, lanes.data());
  return lanes;
}

/// Lane 0 is the lowest bit.
HWY_INLINE unsigned bits_of(Mask mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(d, mask, bytes.data());
  return bytes[0];
}

/// Adds to `sum`, and the rounding error of that to `error`. Neither term nor sum is negative.
HWY_INLINE void accumulate(Vector term, Vector& sum, Vector& error) {
  const Vector next = hn::Add(sum, term);
  error = hn::Add(error, hn::Sub(hn::Min(sum, term), hn::Sub(next, hn::Max(sum, term))));
  sum = next;
}

/// Calls `visit` with first + lane for each true lane, in order.
template <class Visit>
HWY_INLINE void for_each_true(Mask mask, std::size_t first, const Visit& visit) {
  for (unsigned lanes = bits_of(mask); HWY_UNLIKELY(lanes != 0); lanes &= lanes - 1) {
    visit(first + std::countr_zero(lanes));
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
