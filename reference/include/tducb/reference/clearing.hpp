// TD-UCB on one job: the specification. Read it beside Algorithm 1 and Section 5.1 of the paper.
// Nothing here checks its input: call validate() first, or use clear(auction, rule).
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "tducb/reference/auction.hpp"

namespace tducb::reference {

/// The workers, cheapest bid first. Equal bids keep their input order.
template <OrderedField Number>
std::vector<std::size_t> merit_order(const std::vector<Number>& bids) {
  std::vector<std::size_t> order(bids.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) -> bool { return bids[a] < bids[b]; });
  return order;
}

/// Algorithm 1, "Pessimistic Selection": each worker in turn takes its capacity, or what is left.
/// Where capacities fall short, the paper's loop runs off the list; this one ends with it.
template <OrderedField Number>
std::vector<Number> allocate(const BasicAuction<Number>& auction,
                             const std::vector<std::size_t>& order) {
  const Number zero(0);
  std::vector<Number> allocation(order.size(), zero);
  Number remaining = auction.demand;
  for (const std::size_t worker : order) {
    if (!(zero < remaining)) {
      break;
    }
    allocation[worker] = std::min(auction.capacities[worker], remaining);
    remaining = remaining - allocation[worker];
  }
  return allocation;
}

/// Capacity that a worker was not asked to use.
template <OrderedField Number>
struct Spare {
  std::size_t worker;
  Number capacity;
};

/// All unused capacity, cheapest first: what is left of the marginal worker (the paper's k-bar,
/// the dearest winner), then the losers. Workers before k-bar are full, so they do not appear.
template <OrderedField Number>
std::vector<Spare<Number>> spare_capacity(const BasicAuction<Number>& auction,
                                          const std::vector<std::size_t>& order,
                                          const std::vector<Number>& allocation) {
  std::vector<Spare<Number>> spares;
  for (const std::size_t worker : order) {
    if (allocation[worker] < auction.capacities[worker]) {
      spares.push_back({worker, auction.capacities[worker] - allocation[worker]});
    }
  }
  return spares;
}

/// The paper's Z3: what `worker`'s share would cost from the others, with the ceiling as the price
/// of what they cannot take.
template <OrderedField Number>
Number externality_payment(const BasicAuction<Number>& auction,
                           const std::vector<Spare<Number>>& spares, std::size_t worker,
                           const Number& share) {
  const Number zero(0);
  Number payment = zero;
  Number unplaced = share;
  for (const Spare<Number>& spare : spares) {
    if (!(zero < unplaced)) {
      break;
    }
    // A worker cannot stand in for itself. The paper's proof skips this term; its printed formula
    // does not, and is not truthful.
    if (spare.worker == worker) {
      continue;
    }
    const Number externality = std::min(spare.capacity, unplaced);  // x-EXT: Z1 and Z2
    payment = payment + externality * auction.bids[spare.worker];
    unplaced = unplaced - externality;
  }
  return payment + unplaced * auction.ceiling;
}

/// Allocates and pays one job.
template <OrderedField Number>
BasicOutcome<Number> td_ucb(const BasicAuction<Number>& auction) {
  const std::vector<std::size_t> order = merit_order(auction.bids);
  BasicOutcome<Number> outcome{allocate(auction, order), {}};
  const std::vector<Spare<Number>> spares = spare_capacity(auction, order, outcome.allocation);
  outcome.payments.reserve(order.size());
  for (std::size_t worker = 0; worker < order.size(); ++worker) {
    outcome.payments.push_back(
        externality_payment(auction, spares, worker, outcome.allocation[worker]));
  }
  return outcome;
}

}  // namespace tducb::reference
