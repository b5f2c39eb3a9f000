#include "clearing/merit_order.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clearing/merit_order.cpp"
#include <hwy/foreach_target.h>

#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

/// On 128-bit keys, Highway 1.0.3 sorts only with vectors of 16 to 64 bytes. SVE's can be wider.
HWY_INLINE bool sorter_aborts() {
  return HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 ||
         hn::Lanes(hn::ScalableTag<std::uint8_t>()) > 64;
}

void sort_by_key(const Offers offers, const hwy::Sorter& sorter, hwy::uint128_t* sorted) {
  const auto packed = [&](std::size_t i) {
    hwy::uint128_t offer;
    offer.hi = std::bit_cast<std::uint64_t>(offers.keys[i]);
    offer.lo = std::bit_cast<std::uint64_t>(offers.capacities[i]);
    return offer;
  };
  if (offers.size > few_offers) {
    for (std::size_t i = 0; i < offers.size; ++i) {
      sorted[i] = packed(i);
    }
    if (sorter_aborts()) {
      std::sort(sorted, sorted + offers.size);
    } else {
      sorter(sorted, offers.size, hwy::SortAscending());
    }
    return;
  }

  // Counting the cheaper offers is quadratic, but has no branch to mispredict.
  std::array<std::uint8_t, few_offers> placed_at_rank{};
  for (std::size_t i = 0; i < offers.size; ++i) {
    const auto key = hn::Set(d, offers.keys[i]);
    std::size_t rank = 0;
    for (std::size_t j = 0; j < offers.size; j += hn::Lanes(d)) {
      rank += hn::CountTrue(d, hn::Lt(hn::Load(d, offers.keys + j), key));
    }
    sorted[rank + placed_at_rank[rank]++] = packed(i);
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(sort_by_key);

void sort_by_key(const Offers& offers, const hwy::Sorter& sorter, hwy::uint128_t* sorted) {
  HWY_DYNAMIC_DISPATCH(sort_by_key)(offers, sorter, sorted);
}

}  // namespace tducb::fast
#endif
