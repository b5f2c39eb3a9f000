// The memory behind a Workspace.
#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <array>
#include <memory>

#include "clearing/offers.hpp"
#include "clearing/premium_curve.hpp"

namespace tducb::fast {

/// Room for the worst case. Nothing is initialized, so pages that no job reaches cost nothing.
class ClearingBuffers {
 public:
  explicit ClearingBuffers(std::size_t workers)
      : size_(workers),
        sorted_(allocate_padded<hwy::uint128_t>(workers)),
        lines_(new PremiumLine[workers + 3]) {
    for (auto& array : arrays_) {
      array = allocate_padded<double>(workers);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Offers offers() const { return {arrays_[0].get(), arrays_[1].get()}; }
  [[nodiscard]] Offers scratch() const { return {arrays_[2].get(), arrays_[3].get()}; }
  [[nodiscard]] Offers ties() const { return {arrays_[4].get(), arrays_[5].get()}; }
  [[nodiscard]] Offers sample() const { return {arrays_[6].get(), arrays_[7].get()}; }
  [[nodiscard]] double* workers() const { return arrays_[8].get(); }
  [[nodiscard]] hwy::uint128_t* sorted() const { return sorted_.get(); }
  [[nodiscard]] PremiumLine* lines() const { return lines_.get(); }
  [[nodiscard]] const hwy::Sorter& sorter() const { return sorter_; }

 private:
  std::size_t size_;
  std::array<PaddedArray<double>, 9> arrays_;
  PaddedArray<hwy::uint128_t> sorted_;
  std::unique_ptr<PremiumLine[]> lines_;
  hwy::Sorter sorter_;
};

}  // namespace tducb::fast
