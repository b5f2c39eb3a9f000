// What any quantity of one job costs at least. None of it depends on how ties are broken.
#pragma once

#include <cstddef>
#include <vector>

#include "reference/src/supply_curve.hpp"
#include "tducb/properties/laws.hpp"

namespace tducb::properties::audit {

/// Questions about the merit order, which goes on at the ceiling where the capacities end.
/// Workers are given by their rank in `order`.
class Supply {
 public:
  /// No question may be about more than the demand, `margin` and one worker's capacity together.
  /// `order` must outlive it.
  Supply(Auction auction, const std::vector<std::size_t>& order, const Rational& margin);
  Supply(const Supply&) = delete;
  Supply& operator=(const Supply&) = delete;

  [[nodiscard]] const Auction& auction() const { return auction_; }

  [[nodiscard]] const Rational& capacity(std::size_t rank) const {
    return auction_.capacities[order_[rank]];
  }

  /// The capacity of all the workers of lower rank.
  const Rational& before(std::size_t rank);

  /// The demand, or all capacity if that is less.
  [[nodiscard]] const Rational& coverable() const { return coverable_; }

  bool covers(const Rational& quantity) { return is_met_before(order_.size(), quantity); }

  /// The Clarke pivot: what the others would cost for the whole demand, less what they cost for
  /// the rest of it once this worker has `share`.
  Rational pivot(std::size_t rank, const Rational& share);

  /// What `quantity` more than the demand would cost.
  [[nodiscard]] Rational beyond_demand(const Rational& quantity) const;

  /// The price of the last unit of `quantity`; of the first unit, if it is not positive.
  [[nodiscard]] const Rational& price_at(const Rational& quantity) const {
    return curve_.price_at(quantity);
  }

  /// The highest bid that has any capacity; the ceiling if none has.
  [[nodiscard]] const Rational& dearest_offer() const;

  /// price_at() without one worker.
  const Rational& price_without(std::size_t rank, const Rational& quantity);

 private:
  /// Whether workers of lower rank supply the last unit of `quantity`.
  bool is_met_before(std::size_t rank, const Rational& quantity);
  Rational cost_without(std::size_t rank, const Rational& quantity);

  Auction auction_;
  const std::vector<std::size_t>& order_;
  reference::SupplyCurve<Rational> curve_;
  std::vector<Rational> starts_;  // By rank, as far as they were asked for.
  Rational coverable_;
  Rational demand_cost_;
};

}  // namespace tducb::properties::audit
