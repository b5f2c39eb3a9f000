// clear_quickly(): exact, but arranged for large jobs. The specification is clearing.hpp, and the
// tests hold this file to it.
#include <algorithm>
#include <utility>
#include <vector>

#include "tducb/reference/clearing.hpp"
#include "tducb/reference/rule.hpp"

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

/// The cost of buying a quantity from unused capacity, cheapest first, and then at the ceiling.
class SupplyCurve {
 public:
  /// The curve is built only as far as `reach`.
  SupplyCurve(const Auction& auction, const std::vector<std::size_t>& order,
              const std::vector<Rational>& allocation, const Rational& reach) {
    Rational quantity;
    Rational cost;
    for (const std::size_t worker : order) {
      if (quantity > reach) {
        return;
      }
      if (allocation[worker] != auction.capacities[worker]) {
        const Rational& price = auction.bids[worker];
        const Rational spare = auction.capacities[worker] - allocation[worker];
        steps_.push_back({quantity, cost - price * quantity, &price});
        quantity += spare;
        cost += price * spare;
      }
    }
    steps_.push_back({quantity, cost - auction.ceiling * quantity, &auction.ceiling});
  }

  [[nodiscard]] Rational cost_of(const Rational& quantity) const {
    const auto step = std::prev(std::partition_point(
        steps_.begin() + 1, steps_.end(), [&](const Step& next) { return next.from <= quantity; }));
    return step->intercept + *step->price * quantity;
  }

 private:
  struct Step {
    Rational from;
    Rational intercept;
    const Rational* price;
  };
  std::vector<Step> steps_;
};

}  // namespace

Outcome clear_quickly(const Auction& auction, Rule rule) {
  validate(auction);
  const std::vector<std::size_t> order = quick_merit_order(auction.bids);
  Outcome outcome{allocate(auction, order), std::vector<Rational>(order.size())};
  const std::vector<Rational>& shares = outcome.allocation;
  const auto marginal = std::find_if(order.rbegin(), order.rend(),
                                     [&](std::size_t worker) { return !shares[worker].is_zero(); });
  if (marginal == order.rend()) {
    return outcome;
  }
  const Rational& marginal_capacity = auction.capacities[*marginal];
  const SupplyCurve supply(
      auction, order, shares,
      std::max(*std::max_element(shares.begin(), shares.end()), marginal_capacity));
  for (std::size_t worker = 0; worker < order.size(); ++worker) {
    const Rational& share = shares[worker];
    if (share.is_zero()) {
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

}  // namespace tducb::reference
