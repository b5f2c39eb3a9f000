#include "td_ucb/audit/supply.hpp"

#include <algorithm>

namespace tducb::properties::audit {

Supply::Supply(const Auction& auction, const std::vector<Rational>& capacities,
               std::span<const std::size_t> order)
    : auction_(auction), capacities_(capacities), order_(order) {
  starts_.reserve(order.size() + 1);
  intercepts_.reserve(order.size() + 1);
  starts_.emplace_back();
  intercepts_.emplace_back();
  marginal_rank_ = rank_at(auction.demand);
  coverable_ = marginal_rank_ < order.size() ? auction.demand : starts_.back();
  demand_cost_ = cost(auction.demand);
}

const Rational& Supply::price(std::size_t rank) const {
  return rank < order_.size() ? auction_.bids[order_[rank]] : auction_.ceiling;
}

void Supply::extend() {
  const std::size_t rank = starts_.size() - 1;
  starts_.push_back(starts_.back() + capacity(rank));
  // The two lines meet where the next rank starts.
  Rational intercept = price(rank) - price(rank + 1);
  intercept *= starts_.back();
  intercept += intercepts_.back();
  intercepts_.push_back(std::move(intercept));
}

const Rational& Supply::before(std::size_t rank) {
  while (starts_.size() <= rank) {
    extend();
  }
  return starts_[rank];
}

std::size_t Supply::rank_at(const Rational& quantity) {
  const auto falls_short = [&](const Rational& start) {
    return start.is_zero() || start < quantity;
  };
  while (starts_.size() <= order_.size() && falls_short(starts_.back())) {
    extend();
  }
  // Nearly every question is about a quantity just past the demand.
  const std::size_t from = falls_short(starts_[marginal_rank_]) ? marginal_rank_ : 0;
  const auto next = std::partition_point(starts_.begin() + static_cast<std::ptrdiff_t>(from + 1),
                                         starts_.end(), falls_short);
  return static_cast<std::size_t>(next - starts_.begin()) - 1;
}

const Rational& Supply::price_at(const Rational& quantity) { return price(rank_at(quantity)); }

Rational Supply::cost(const Rational& quantity) {
  const std::size_t rank = rank_at(quantity);
  Rational total = price(rank) * quantity;
  total += intercepts_[rank];
  return total;
}

// Leaving a worker out moves everything dearer forward by its capacity.

Rational Supply::cost_without(std::size_t rank, const Rational& quantity) {
  return rank_at(quantity) < rank ? cost(quantity)
                                  : cost(quantity + capacity(rank)) - price(rank) * capacity(rank);
}

const Rational& Supply::price_without(std::size_t rank, const Rational& quantity) {
  return rank_at(quantity) < rank ? price_at(quantity) : price_at(quantity + capacity(rank));
}

Rational Supply::beyond_demand(const Rational& quantity) {
  Rational more = cost(auction_.demand + quantity);
  more -= demand_cost_;
  return more;
}

Rational Supply::pivot(std::size_t rank, const Rational& share) {
  if (rank < marginal_rank_ && share == capacity(rank)) {
    return beyond_demand(share);
  }
  return cost_without(rank, auction_.demand) - cost_without(rank, auction_.demand - share);
}

}  // namespace tducb::properties::audit
