// Rules that allocate as TD-UCB does and pay otherwise. None of them is truthful.
#pragma once

#include <cstddef>
#include <vector>

#include "tducb/reference/clearing.hpp"

namespace tducb::reference {

/// The paper's non-strategic case: each worker is paid its bid.
template <OrderedField Number>
BasicOutcome<Number> sw_greedy(const BasicAuction<Number>& auction) {
  BasicOutcome<Number> outcome{allocate(auction, merit_order(auction.bids)), {}};
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    outcome.payments.push_back(auction.bids[worker] * outcome.allocation[worker]);
  }
  return outcome;
}

/// The payment formula to the letter: the marginal worker's own spare capacity is priced too.
template <OrderedField Number>
BasicOutcome<Number> td_ucb_as_printed(const BasicAuction<Number>& auction) {
  const std::vector<std::size_t> order = merit_order(auction.bids);
  BasicOutcome<Number> outcome{allocate(auction, order), {}};
  const std::vector<Spare<Number>> spares = spare_capacity(auction, order, outcome.allocation);
  const std::size_t nobody = order.size();
  for (const Number& share : outcome.allocation) {
    outcome.payments.push_back(externality_payment(auction, spares, nobody, share));
  }
  return outcome;
}

/// Every unit is paid the last accepted bid.
template <OrderedField Number>
BasicOutcome<Number> uniform_price(const BasicAuction<Number>& auction) {
  const std::vector<std::size_t> order = merit_order(auction.bids);
  BasicOutcome<Number> outcome{allocate(auction, order), {}};
  Number price = auction.floor;
  for (const std::size_t worker : order) {
    if (Number(0) < outcome.allocation[worker]) {
      price = auction.bids[worker];
    }
  }
  for (const Number& share : outcome.allocation) {
    outcome.payments.push_back(price * share);
  }
  return outcome;
}

}  // namespace tducb::reference
