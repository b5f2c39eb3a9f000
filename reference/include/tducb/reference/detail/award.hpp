// One worker's part of td_ucb(), for a search that tries many of its bids. The tests have Z3 show
// that these very functions give the worker what td_ucb() does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "tducb/reference/clearing.hpp"

namespace tducb::reference::detail {

template <OrderedField Number>
struct Award {
  Number share;
  Number payment;
};

/// `order` is the merit order for some bid of `worker`, and the others' bids as they are. It
/// becomes the merit order of `bids`.
template <OrderedField Number>
void move_in_order(const std::vector<Number>& bids, std::size_t worker,
                   std::vector<std::size_t>& order) {
  std::erase(order, worker);
  const auto comes_first = [&](std::size_t other) -> bool {
    return other < worker ? !(bids[worker] < bids[other]) : bids[other] < bids[worker];
  };
  order.insert(std::partition_point(order.begin(), order.end(), comes_first), worker);
}

/// The steps of td_ucb(), without the payments of the other workers. `order` is as for
/// move_in_order(), and is brought up to date.
template <OrderedField Number>
Award<Number> award_to(const BasicAuction<Number>& auction, std::size_t worker,
                       std::vector<std::size_t>& order) {
  move_in_order(auction.bids, worker, order);
  const std::vector<Number> shares = allocate(auction, order);
  const std::vector<Spare<Number>> spares = spare_capacity(auction, order, shares);
  return {shares[worker], externality_payment(auction, spares, worker, shares[worker])};
}

}  // namespace tducb::reference::detail
