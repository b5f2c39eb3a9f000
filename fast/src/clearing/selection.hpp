// Finding, without sorting, the key at which supply first meets a need.
#pragma once

#include <array>

#include "clearing/supply.hpp"

namespace tducb::fast {

/// Doubles compare a supply with a need only where the two differ by more than
/// (offers + filter_margin) * filter_unit of the supply. A sum of n terms of one sign, in any
/// order, is off by less than n * 2^-53 of itself, and the need is rounded once. The build hands
/// both constants to Coq, which proves that they are large enough.
inline constexpr double filter_margin = 4;
inline constexpr double filter_unit = 0x1p-52;

class Selection {
 public:
  /// Searches `offers` for the positive `need`, whose nearest double is `rounded_need`. Leaves in
  /// `need` what the offers before key() do not meet. Overwrites `scratch`.
  Selection(const Offers& offers, ExactSum& need, double rounded_need, Offers scratch);

  /// The least key whose supply is at least the need, exactly; `absent` if there is none.
  [[nodiscard]] double key() const { return high_.key; }

  /// An estimate of the supply at key().
  [[nodiscard]] double supply() const { return high_.supply; }

  /// A key whose supply surely exceeds that at key() by `extra`, or else `absent`.
  [[nodiscard]] double key_reaching(double extra) const;

 private:
  struct Point {
    double key;
    double supply;
  };
  struct Round {
    Pivots keys;
    Pivots supplies;
  };

  /// Each round at least halves the number of doubles between the bounds.
  static constexpr std::size_t max_rounds = 66;

  [[nodiscard]] Pivots choose_pivots(const Offers& candidates) const;

  double tolerance_;  // Of an estimated supply, relative to it.
  Point low_{-1, 0};  // Known not to meet the need.
  Point high_{absent, 0};
  std::array<Round, max_rounds> rounds_;
  std::size_t round_count_ = 0;
};

}  // namespace tducb::fast
