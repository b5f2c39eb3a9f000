// A sum of exact amounts that stays quick to add to. Not a public interface.
#pragma once

#include "tducb/reference/number.hpp"

namespace tducb::properties::detail {

/// Fractions with ever new denominators would make each addition slower than the last. So a sum
/// that grows too long is rounded to 30 places.
struct BoundedSum {
  reference::Rational value;
  bool is_rounded = false;

  void add(const reference::Rational& amount) {
    constexpr std::size_t most_bits = 1024;
    value += amount;
    if (mpz_sizeinbase(mpq_denref(value.backend().data()), 2) > most_bits) {
      static const reference::Rational step = reference::parse_number("1e-30");
      value = reference::round_to_multiple(value, step, reference::Rounding::nearest);
      is_rounded = true;
    }
  }
};

}  // namespace tducb::properties::detail
