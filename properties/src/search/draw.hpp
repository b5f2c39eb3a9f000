// Random choices on RapidCheck's generator, which gives the same stream on every platform.
#pragma once

#include <rapidcheck/Random.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "tducb/checker/request.hpp"

namespace tducb::checker {

/// C++ leaves the order of a call's arguments open, and compilers differ. So that a seed travels,
/// never draw twice in one expression, except inside braces or across `?:`, `&&` and `||`.
class Draw {
 public:
  explicit Draw(const rc::Random& random) : random_(random) {}

  /// From `low` to `high`, both included.
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }

  std::size_t below(std::size_t count) { return random_.next() % count; }

  bool percent(int chance) { return between(1, 100) <= chance; }

  /// A multiple of 1/steps, from 0 to 1.
  Rational part(int steps) { return reference::fraction(between(0, steps), steps); }

  /// A double in [0, 1) with all 53 bits random.
  Rational fine_part() {
    return reference::from_double(static_cast<double>(random_.next() >> 11U) * 0x1p-53);
  }

  template <class Value>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[below(values.size())];
  }

 private:
  rc::Random random_;
};

}  // namespace tducb::checker
