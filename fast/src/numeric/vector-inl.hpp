// The vector type. Like every -inl header, this is read once for each instruction set.
#if defined(TDUCB_FAST_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TDUCB_FAST_VECTOR_INL
#undef TDUCB_FAST_VECTOR_INL
#else
#define TDUCB_FAST_VECTOR_INL
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <bit>
#include <cstdint>
#include <span>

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

/// Asks memory for what a pass will come to later. A long loop body keeps the processor from
/// looking that far ahead by itself.
HWY_INLINE void prefetch_beyond(std::span<const double> values, std::size_t place) {
  constexpr std::size_t distance = 512;
  if (place + distance < values.size()) {
    hwy::Prefetch(&values[place + distance]);
  }
}

/// Lanes beyond the end of `values` get `padding`.
HWY_INLINE Vector load_up_to_end(std::span<const double> values, std::size_t first,
                                 double padding) {
  if (HWY_LIKELY(first + hn::Lanes(d) <= values.size())) {
    return hn::LoadU(d, &values[first]);
  }
  Lanes rest;
  for (std::size_t lane = 0; lane < max_lanes; ++lane) {
    rest[lane] = first + lane < values.size() ? values[first + lane] : padding;
  }
  return hn::LoadU(d, rest.data());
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

/// Each lane keeps the two largest values that it has seen.
HWY_INLINE void keep_two_largest(Vector value, Vector& first, Vector& second) {
  second = hn::Max(second, hn::Min(first, value));
  first = hn::Max(first, value);
}

HWY_INLINE TwoLargest two_largest_of_lanes(Vector first, Vector second) {
  const Vector largest = hn::MaxOfLanes(d, first);
  const Mask is_largest = hn::Eq(first, largest);
  const Vector others = hn::MaxOfLanes(d, hn::IfThenElse(is_largest, second, first));
  return {hn::GetLane(largest), hn::GetLane(hn::CountTrue(d, is_largest) > 1 ? largest : others)};
}

/// Calls `visit` with first + place for each set bit, from the lowest up.
template <class Visit>
HWY_INLINE void for_each_bit(std::uint64_t word, std::size_t first, const Visit& visit) {
  for (; HWY_UNLIKELY(word != 0); word &= word - 1) {
    visit(first + std::countr_zero(word));
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
