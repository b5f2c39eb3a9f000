// clear_quickly(): exact, but arranged for large jobs. The specification is clearing.hpp, and the
// tests hold this file to it.
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "tducb/reference/clearing.hpp"
#include "tducb/reference/rule.hpp"
#include "whole_units.hpp"

namespace tducb::reference {
namespace {

/// merit_order(), mostly on doubles. Truncation keeps order, so only bids that truncate to the same
/// double need an exact comparison.
std::vector<std::size_t> quick_merit_order(const std::vector<Rational>& bids) {
  std::vector<std::pair<double, std::size_t>> keys;
  keys.reserve(bids.size());
  for (std::size_t worker = 0; worker < bids.size(); ++worker) {
    keys.emplace_back(mpq_get_d(bids[worker].backend().data()), worker);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<std::size_t> order(keys.size());
  std::transform(keys.begin(), keys.end(), order.begin(), [](auto key) { return key.second; });
  for (std::size_t first = 0, last = 0; first < keys.size(); first = last) {
    bool all_equal = true;
    for (last = first + 1; last < keys.size() && keys[last].first == keys[first].first; ++last) {
      all_equal = all_equal && mpq_equal(bids[order[first]].backend().data(),
                                         bids[order[last]].backend().data()) != 0;
    }
    if (!all_equal) {
      std::stable_sort(order.data() + first, order.data() + last,
                       [&](std::size_t a, std::size_t b) { return bids[a] < bids[b]; });
    }
  }
  return order;
}

/// merit_order(), by counting where there are more workers than prices.
std::vector<std::size_t> quick_merit_order(const std::vector<std::int64_t>& bids) {
  if (bids.empty() || std::cmp_greater_equal(std::ranges::max(bids), bids.size())) {
    return merit_order(bids);
  }
  std::vector<std::size_t> places(std::ranges::max(bids) + 1);
  for (const std::int64_t bid : bids) {
    ++places[bid];
  }
  std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
  std::vector<std::size_t> order(bids.size());
  for (std::size_t worker = 0; worker < bids.size(); ++worker) {
    order[places[bids[worker]]++] = worker;
  }
  return order;
}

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
      if (quantity > reach) {
        return;
      }
      if (allocation[worker] != auction.capacities[worker]) {
        const Number& price = auction.bids[worker];
        const Number spare = auction.capacities[worker] - allocation[worker];
        steps_.push_back({quantity, cost - price * quantity, &price});
        quantity += spare;
        cost += price * spare;
      }
    }
    steps_.push_back({quantity, cost - auction.ceiling * quantity, &auction.ceiling});
  }

  [[nodiscard]] Number cost_of(const Number& quantity) const {
    const auto step = std::prev(std::partition_point(
        steps_.begin() + 1, steps_.end(), [&](const Step& next) { return next.from <= quantity; }));
    return step->intercept + *step->price * quantity;
  }

 private:
  struct Step {
    Number from;
    Number intercept;
    const Number* price;
  };
  std::vector<Step> steps_;
};

/// With capacities of at most twice the demand, no number exceeds four times ceiling times demand.
template <OrderedField Number>
BasicOutcome<Number> clear_on_curve(const BasicAuction<Number>& auction, Rule rule) {
  const std::vector<std::size_t> order = quick_merit_order(auction.bids);
  BasicOutcome<Number> outcome{allocate(auction, order), std::vector<Number>(order.size())};
  const std::vector<Number>& shares = outcome.allocation;
  const auto marginal = std::find_if(order.rbegin(), order.rend(),
                                     [&](std::size_t worker) { return shares[worker] != 0; });
  if (marginal == order.rend()) {
    return outcome;
  }
  const Number& marginal_capacity = auction.capacities[*marginal];
  const SupplyCurve<Number> supply(
      auction, order, shares,
      std::max(*std::max_element(shares.begin(), shares.end()), marginal_capacity));
  for (std::size_t worker = 0; worker < order.size(); ++worker) {
    const Number& share = shares[worker];
    if (share == 0) {
      continue;
    }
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

}  // namespace

Outcome clear_quickly(const Auction& auction, Rule rule) {
  validate(auction);
  if (const std::optional<WholeAuction> whole = in_whole_units(auction)) {
    return in_original_units(clear_on_curve(whole->auction, rule), *whole);
  }
  return clear_on_curve(auction, rule);
}

}  // namespace tducb::reference
