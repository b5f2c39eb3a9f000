// The memory behind a Workspace.
#pragma once

#include <hwy/aligned_allocator.h>
#include <hwy/contrib/sort/vqsort.h>

#include <array>
#include <new>

#include "clearing/offers.hpp"
#include "clearing/premium_curve.hpp"

namespace tducb::fast {

/// Room for the worst case. Nothing is initialized, so pages that no job reaches cost nothing.
class ClearingBuffers {
 public:
  explicit ClearingBuffers(std::size_t workers)
      : workers_(workers),
        sorted_(allocate<hwy::uint128_t>()),
        lines_(new PremiumLine[workers + 1]) {
    for (auto& array : arrays_) {
      array = allocate<double>();
    }
  }

  [[nodiscard]] std::size_t workers() const { return workers_; }
  [[nodiscard]] Offers offers() const { return {arrays_[0].get(), arrays_[1].get()}; }
  [[nodiscard]] Offers scratch() const { return {arrays_[2].get(), arrays_[3].get()}; }
  [[nodiscard]] Offers ties() const { return {arrays_[4].get(), arrays_[5].get()}; }
  [[nodiscard]] hwy::uint128_t* sorted() const { return sorted_.get(); }
  [[nodiscard]] PremiumLine* lines() const { return lines_.get(); }
  [[nodiscard]] const hwy::Sorter& sorter() const { return sorter_; }

 private:
  template <class Item>
  [[nodiscard]] hwy::AlignedFreeUniquePtr<Item[]> allocate() const {
    auto memory = hwy::AllocateAligned<Item>(workers_ + max_lanes);
    if (!memory) {
      throw std::bad_alloc();
    }
    return memory;
  }

  std::size_t workers_;
  std::array<hwy::AlignedFreeUniquePtr<double[]>, 6> arrays_;
  hwy::AlignedFreeUniquePtr<hwy::uint128_t[]> sorted_;
  std::unique_ptr<PremiumLine[]> lines_;
  hwy::Sorter sorter_;
};

}  // namespace tducb::fast
