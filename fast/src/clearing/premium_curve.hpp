// What it costs, beyond the marginal bid, to buy from the workers who bid more than it.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>

#include "numeric/double_double.hpp"

namespace tducb::fast {

/// From `start` units on, the premium for x units is slope * x - discount.
struct PremiumLine {
  double start;
  double slope;
  double discount;
};

/// A convex, piecewise linear function, built in the caller's memory from offers in merit order.
class PremiumCurve {
 public:
  /// `memory` needs room for one line per call of append() or skip_to().
  PremiumCurve(PremiumLine* memory, double marginal_bid)
      : lines_(memory), marginal_bid_(marginal_bid), last_price_(marginal_bid) {}

  /// Adds capacity at a price not below any before it. The last price holds for any quantity.
  void append(double price, double capacity) {
    if (price > last_price_) {
      discount_ = discount_ + length_.high * (price - last_price_);
      lines_[count_++] = {length_.high, price - marginal_bid_, discount_.high};
      last_price_ = price;
    }
    length_ = length_ + capacity;
  }

  /// Skips ahead to the line that holds at `quantity`, which exceeds length() and any quantity
  /// skipped to before. The curve is then too low in the gap, and nothing more can be appended.
  void skip_to(double quantity, double price, double discount) {
    lines_[count_++] = {std::nextafter(quantity, 0.0), price - marginal_bid_, discount};
  }

  /// The capacity appended so far.
  [[nodiscard]] double length() const { return length_.high; }

  [[nodiscard]] std::span<const PremiumLine> lines() const { return {lines_, count_}; }

  /// The premium for `quantity` units: zero unless that is positive.
  [[nodiscard]] double operator()(double quantity) const {
    if (count_ == 0 || quantity <= 0) {
      return 0;
    }
    const PremiumLine* line = lines_;
    for (std::size_t left = count_; left > 1; left -= left / 2) {
      line += line[left / 2].start < quantity ? left / 2 : 0;
    }
    const double premium = line->slope * quantity - line->discount;
    return premium > 0 ? premium : 0;
  }

 private:
  PremiumLine* lines_;
  std::size_t count_ = 0;
  double marginal_bid_;
  double last_price_;
  DoubleDouble length_;
  DoubleDouble discount_;
};

}  // namespace tducb::fast
