// Random choices on RapidCheck's generator, which gives the same stream on every platform.
#pragma once

#include <rapidcheck/Gen.h>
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

  bool coin() { return percent(50); }

  /// A multiple of 1/steps, from 0 to 1.
  Rational part(int steps) { return reference::fraction(between(0, steps), steps); }

  /// Between 0 and 1, and neither of them.
  double uniform() { return (static_cast<double>(random_.next() >> 12U) + 0.5) * 0x1p-52; }

  /// What a request carries as its `seed`: below 2^31.
  std::uint32_t seed() { return static_cast<std::uint32_t>(random_.next() >> 33U); }

  /// A value of one of RapidCheck's generators.
  template <class Value>
  Value from(const rc::Gen<Value>& generator) {
    return generator(rc::Random(random_.next()), rc::kNominalSize).value();
  }

  /// The same, from the stream as it stands. Nothing else may be drawn from it afterwards.
  template <class Value>
  Value wholly_from(const rc::Gen<Value>& generator) && {
    return generator(random_, rc::kNominalSize).value();
  }

  template <class Values>
  const auto& among(const Values& values) {
    return values[below(values.size())];
  }

  template <class Value>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[below(values.size())];
  }

 private:
  rc::Random random_;
};

}  // namespace tducb::checker
