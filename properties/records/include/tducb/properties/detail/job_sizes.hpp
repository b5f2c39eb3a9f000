// How much the jobs of a file traded, where it does not say how much they were for. Not a public
// interface.
#pragma once

#include <algorithm>
#include <cstdint>

#include "tducb/reference/number.hpp"

namespace tducb::properties::detail {

class JobSizes {
 public:
  void add(const reference::Rational& traded) {
    if (traded <= 0) {
      return;
    }
    ++jobs_;
    // Shares may have been rounded.
    full_jobs_ = 100 * traded > 101 * most_ ? 1 : full_jobs_ + (100 * traded >= 99 * most_ ? 1 : 0);
    most_ = std::max(most_, traded);
  }

  [[nodiscard]] const reference::Rational& most() const { return most_; }

  /// A few jobs may fall short of one demand. If half do, the jobs more likely had their own.
  [[nodiscard]] bool vary() const { return jobs_ > 0 && 2 * full_jobs_ <= jobs_; }

 private:
  reference::Rational most_;
  std::uint64_t jobs_ = 0;
  std::uint64_t full_jobs_ = 0;
};

}  // namespace tducb::properties::detail
