#include "audit/supply.hpp"

#include <algorithm>
#include <utility>

namespace tducb::properties::audit {
namespace {

Rational reach_of(const Auction& auction, const Rational& margin) {
  const auto largest = std::ranges::max_element(auction.capacities);
  return auction.demand + margin + (largest == auction.capacities.end() ? Rational(0) : *largest);
}

}  // namespace

Supply::Supply(Auction auction, const std::vector<std::size_t>& order, const Rational& margin)
    : auction_(std::move(auction)),
      order_(order),
      curve_(auction_, order, std::vector<Rational>(order.size()), reach_of(auction_, margin)),
      demand_cost_(curve_.cost_of(auction_.demand)) {
  starts_.reserve(order.size() + 1);
  starts_.emplace_back();
  coverable_ = covers(auction_.demand) ? auction_.demand : before(order.size());
}

const Rational& Supply::before(std::size_t rank) {
  while (starts_.size() <= rank) {
    starts_.push_back(starts_.back() + capacity(starts_.size() - 1));
  }
  return starts_[rank];
}

bool Supply::is_met_before(std::size_t rank, const Rational& quantity) {
  const auto meets = [&](const Rational& start) { return !start.is_zero() && start >= quantity; };
  while (starts_.size() <= rank && !meets(starts_.back())) {
    before(starts_.size());
  }
  return meets(starts_[std::min(rank, starts_.size() - 1)]);
}

const Rational& Supply::dearest_offer() const {
  const auto dearest = std::find_if(order_.rbegin(), order_.rend(), [&](std::size_t bid) {
    return !auction_.capacities[bid].is_zero();
  });
  return dearest == order_.rend() ? auction_.ceiling : auction_.bids[*dearest];
}

// Leaving a worker out moves everything dearer forward by its capacity.

Rational Supply::cost_without(std::size_t rank, const Rational& quantity) {
  if (is_met_before(rank, quantity)) {
    return curve_.cost_of(quantity);
  }
  return curve_.cost_of(quantity + capacity(rank)) - auction_.bids[order_[rank]] * capacity(rank);
}

const Rational& Supply::price_without(std::size_t rank, const Rational& quantity) {
  return is_met_before(rank, quantity) ? price_at(quantity) : price_at(quantity + capacity(rank));
}

Rational Supply::beyond_demand(const Rational& quantity) const {
  Rational more = curve_.cost_of(auction_.demand + quantity);
  more -= demand_cost_;
  return more;
}

Rational Supply::pivot(std::size_t rank, const Rational& share) {
  if (share == capacity(rank) && !is_met_before(rank + 1, auction_.demand)) {
    return beyond_demand(share);
  }
  return cost_without(rank, auction_.demand) - cost_without(rank, auction_.demand - share);
}

}  // namespace tducb::properties::audit
