// The shape of the memory that vector code works on.
#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>

namespace tducb::fast {

/// No vector in this library has more lanes.
inline constexpr std::size_t max_lanes = 8;

/// The bits in a word that marks some items.
inline constexpr std::size_t word_size = 64;

using Lanes = std::array<double, max_lanes>;

/// Of some numbers that are not negative. Zero where there are too few.
struct TwoLargest {
  double first = 0;
  double second = 0;

  [[nodiscard]] TwoLargest joined(TwoLargest other) const {
    return {std::max(first, other.first),
            std::max({std::min(first, other.first), second, other.second})};
  }
};

/// The least multiple of max_lanes that is not below `count`.
constexpr std::size_t in_whole_vectors(std::size_t count) {
  return (count + max_lanes - 1) / max_lanes * max_lanes;
}

template <class Item>
using PaddedArray = hwy::AlignedFreeUniquePtr<Item[]>;

/// Aligned, uninitialized room for `count` items and one vector more.
template <class Item>
PaddedArray<Item> allocate_padded(std::size_t count) {
  auto memory = hwy::AllocateAligned<Item>(count + max_lanes);
  if (!memory) {
    throw std::bad_alloc();
  }
  return memory;
}

}  // namespace tducb::fast
