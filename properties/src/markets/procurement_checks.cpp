// The laws of one outcome of one job, as tducb/properties/laws.hpp declares them.
#include <algorithm>

#include "tducb/properties/laws.hpp"
#include "tducb/reference/detail/quick_order.hpp"

namespace tducb::properties {
namespace {

void require_shape(const Auction& auction, const Outcome& outcome) {
  const std::size_t workers = auction.bids.size();
  if (auction.capacities.size() != workers || outcome.allocation.size() != workers ||
      outcome.payments.size() != workers) {
    throw reference::InvalidInput("each bid needs one capacity, one share and one payment");
  }
}

Rational utility(const Auction& auction, const Outcome& outcome, std::size_t worker) {
  return outcome.payments[worker] - auction.bids[worker] * outcome.allocation[worker];
}

/// For any price p, buying Q units costs at least p*Q - sum of capacity * max(p - bid, 0). The best
/// such bound is met (linear programming duality). It rises with p until the offers up to p cover
/// Q.
Rational least_cost(const Auction& auction) {
  Rational unfilled = auction.demand - reference::shortfall(auction);
  Rational offered;  // Sum of bid * capacity, over the cheaper workers.
  for (const std::size_t worker : reference::quick_merit_order(auction.bids)) {
    if (unfilled <= auction.capacities[worker]) {
      return auction.bids[worker] * unfilled + offered;
    }
    unfilled -= auction.capacities[worker];
    offered += auction.bids[worker] * auction.capacities[worker];
  }
  return offered;
}

}  // namespace

Tolerance scaled(const Tolerance& relative, const Auction& auction) {
  const Rational budget = auction.ceiling * auction.demand;
  return {relative.overflow * auction.demand, relative.share * auction.demand,
          relative.loss * budget, relative.money * budget, relative.gain * budget};
}

std::vector<Breach> check_feasibility(const Auction& auction, const Outcome& outcome,
                                      const Tolerance& tolerance) {
  require_shape(auction, outcome);
  std::vector<Breach> breaches;
  Rational total;
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Rational& share = outcome.allocation[worker];
    const Rational& capacity = auction.capacities[worker];
    if (share.sign() < 0 && -share > tolerance.overflow) {
      breaches.push_back({Quantity::share, worker, share, 0});
    } else if (share > capacity && share - capacity > tolerance.overflow) {
      breaches.push_back({Quantity::share, worker, share, capacity});
    }
    total += share;
  }
  const Rational coverable = auction.demand - reference::shortfall(auction);
  if (abs(total - coverable) > tolerance.share) {
    breaches.push_back({Quantity::total_share, std::nullopt, total, coverable});
  }
  return breaches;
}

std::vector<Breach> check_ir(const Auction& auction, const Outcome& outcome,
                             const Tolerance& tolerance) {
  require_shape(auction, outcome);
  std::vector<Breach> breaches;
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Rational& payment = outcome.payments[worker];
    const Rational cost = auction.bids[worker] * outcome.allocation[worker];
    if (cost > payment && cost - payment > tolerance.loss) {
      breaches.push_back({Quantity::payment, worker, payment, cost});
    }
  }
  return breaches;
}

std::vector<Breach> check_optimality(const Auction& auction, const Outcome& outcome,
                                     const Tolerance& tolerance) {
  require_shape(auction, outcome);
  const Rational cost = reference::total_cost(auction, outcome);
  const Rational least = least_cost(auction);
  if (cost - least > tolerance.money) {
    return {{Quantity::total_cost, std::nullopt, cost, least}};
  }
  return {};
}

std::vector<Breach> check_agreement(const Auction& auction, const Outcome& outcome,
                                    const Outcome& expected, Matching matching,
                                    const Tolerance& tolerance) {
  require_shape(auction, outcome);
  require_shape(auction, expected);
  std::vector<Breach> breaches;
  const auto compare_money = [&](Quantity quantity, std::optional<std::size_t> worker,
                                 const Rational& actual, const Rational& wanted) {
    if (actual != wanted && abs(actual - wanted) > tolerance.money) {
      breaches.push_back({quantity, worker, actual, wanted});
    }
  };
  // Equal outcomes are the usual case, and need no arithmetic.
  if (outcome == expected) {
    return breaches;
  }
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    if (matching == Matching::utilities) {
      compare_money(Quantity::utility, worker, utility(auction, outcome, worker),
                    utility(auction, expected, worker));
      continue;
    }
    const Rational& share = outcome.allocation[worker];
    const Rational& wanted = expected.allocation[worker];
    if (share != wanted &&
        (share.sign() != wanted.sign() || abs(share - wanted) > tolerance.share)) {
      breaches.push_back({Quantity::share, worker, share, wanted});
    }
    compare_money(Quantity::payment, worker, outcome.payments[worker], expected.payments[worker]);
  }
  compare_money(Quantity::total_cost, std::nullopt, reference::total_cost(auction, outcome),
                reference::total_cost(auction, expected));
  return breaches;
}

}  // namespace tducb::properties
