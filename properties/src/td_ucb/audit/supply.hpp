// What any quantity of one job costs at least. None of it depends on how ties are broken.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "tducb/properties/laws.hpp"

namespace tducb::properties::audit {

/// The merit order as a curve, which goes on at the ceiling where the capacities end.
/// Workers are given by their rank in `order`. The curve is built only as far as it is asked for.
class Supply {
 public:
  /// All three must outlive it.
  Supply(const Auction& auction, const std::vector<Rational>& capacities,
         std::span<const std::size_t> order);

  [[nodiscard]] const Rational& capacity(std::size_t rank) const {
    return capacities_[order_[rank]];
  }

  /// The capacity of all the workers of lower rank. Valid until the curve is next asked.
  const Rational& before(std::size_t rank);

  /// The demand, or all capacity if that is less.
  [[nodiscard]] const Rational& coverable() const { return coverable_; }

  bool covers(const Rational& quantity) { return rank_at(quantity) < order_.size(); }

  /// The Clarke pivot: what the others would cost for the whole demand, less what they cost for
  /// the rest of it once this worker has `share`.
  Rational pivot(std::size_t rank, const Rational& share);

  /// What `quantity` more than the demand would cost.
  Rational beyond_demand(const Rational& quantity);

  /// The price of the last unit of `quantity`; of the first unit, if it is not positive.
  const Rational& price_at(const Rational& quantity);

  /// The same without one worker.
  const Rational& price_without(std::size_t rank, const Rational& quantity);

 private:
  /// The rank that supplies the last unit of `quantity`; the number of workers for the ceiling.
  std::size_t rank_at(const Rational& quantity);
  [[nodiscard]] const Rational& price(std::size_t rank) const;
  Rational cost(const Rational& quantity);
  Rational cost_without(std::size_t rank, const Rational& quantity);
  void extend();

  const Auction& auction_;
  const std::vector<Rational>& capacities_;
  std::span<const std::size_t> order_;
  std::vector<Rational> starts_;      // By rank.
  std::vector<Rational> intercepts_;  // Within a rank, cost = intercept + price * quantity.
  std::size_t marginal_rank_ = 0;
  Rational coverable_;
  Rational demand_cost_;
};

}  // namespace tducb::properties::audit
