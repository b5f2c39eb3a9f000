// Clearing on the supply curve: the outcome of clearing.hpp, without a walk over the losers for
// each winner. proofs/SupplyCurve.v takes the same steps. Like the specification, this compares
// with `<` alone, so that the tests can run it on symbols.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include "tducb/reference/clearing.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::reference {

/// The cost of buying a quantity from unused capacity, cheapest first, and then at the ceiling.
template <OrderedField Number>
class SupplyCurve {
 public:
  /// The curve is built only as far as `reach`.
  SupplyCurve(const BasicAuction<Number>& auction, const std::vector<std::size_t>& order,
              const std::vector<Number>& allocation, const Number& reach) {
    Number quantity(0);
    Number cost(0);
    for (const std::size_t worker : order) {
      if (reach < quantity) {
        return;
      }
      if (allocation[worker] < auction.capacities[worker]) {
        const Number& price = auction.bids[worker];
        const Number spare = auction.capacities[worker] - allocation[worker];
        steps_.push_back({quantity, cost - price * quantity, &price});
        quantity = quantity + spare;
        cost = cost + price * spare;
      }
    }
    steps_.push_back({quantity, cost - auction.ceiling * quantity, &auction.ceiling});
  }

  [[nodiscard]] Number cost_of(const Number& quantity) const {
    const auto is_reached = [&](const Step& next) { return !(quantity < next.from); };
    const auto step = std::prev(std::partition_point(steps_.begin() + 1, steps_.end(), is_reached));
    return step->intercept + *step->slope * quantity;
  }

  /// The price of the last unit of `quantity`; of the first unit, if it is not positive.
  [[nodiscard]] const Number& price_at(const Number& quantity) const {
    const auto is_begun = [&](const Step& next) { return next.from < quantity; };
    return *std::prev(std::partition_point(steps_.begin() + 1, steps_.end(), is_begun))->slope;
  }

 private:
  /// From the quantity `from` on, q units cost intercept + slope * q.
  struct Step {
    Number from;
    Number intercept;
    const Number* slope;
  };
  std::vector<Step> steps_;
};

/// `order` is the merit order. With capacities of at most twice the demand, no number exceeds four
/// times ceiling times demand.
template <OrderedField Number>
BasicOutcome<Number> clear_on_curve(const BasicAuction<Number>& auction,
                                    const std::vector<std::size_t>& order, Rule rule) {
  const Number zero(0);
  BasicOutcome<Number> outcome{allocate(auction, order), std::vector<Number>(order.size(), zero)};
  const std::vector<Number>& shares = outcome.allocation;
  const auto wins = [&](std::size_t worker) -> bool { return zero < shares[worker]; };
  const auto marginal = std::find_if(order.rbegin(), order.rend(), wins);
  if (marginal == order.rend()) {
    return outcome;
  }
  const Number& marginal_capacity = auction.capacities[*marginal];
  const Number& reach =
      std::max(*std::max_element(shares.begin(), shares.end()), marginal_capacity);
  const SupplyCurve<Number> supply(auction, order, shares, reach);
  for (std::size_t worker = 0; worker < order.size(); ++worker) {
    if (!wins(worker)) {
      continue;
    }
    const Number& share = shares[worker];
    if (rule == Rule::sw_greedy || rule == Rule::uniform_price) {
      outcome.payments[worker] = share * auction.bids[rule == Rule::sw_greedy ? worker : *marginal];
    } else if (worker == *marginal && rule != Rule::td_ucb_as_printed) {
      // The curve starts with this worker's own spare capacity, which must be stepped over.
      outcome.payments[worker] =
          supply.cost_of(marginal_capacity) - supply.cost_of(marginal_capacity - share);
    } else {
      outcome.payments[worker] = supply.cost_of(share);
    }
  }
  return outcome;
}

}  // namespace tducb::reference
