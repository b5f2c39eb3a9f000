// The premises and the claims that Z3 is given, as formulas over unknown numbers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "proofs/symbolic/paths.hpp"
#include "tducb/reference/detail/award.hpp"

namespace tducb::symbolic {

using Auction = reference::BasicAuction<Real>;
using Outcome = reference::BasicOutcome<Real>;

/// Every number is unknown: the demand and the range of prices too.
inline Auction unknown_auction(z3::context& context, std::size_t workers) {
  const auto unknown = [&](const std::string& name) {
    return Real(context.real_const(name.c_str()));
  };
  Auction auction{unknown("demand"), unknown("floor"), unknown("ceiling"), {}, {}};
  for (std::size_t worker = 0; worker < workers; ++worker) {
    auction.bids.push_back(unknown("bid" + std::to_string(worker)));
    auction.capacities.push_back(unknown("capacity" + std::to_string(worker)));
  }
  return auction;
}

inline z3::expr is_in_range(const Auction& auction, const Real& price) {
  return auction.floor.term() <= price.term() && price.term() <= auction.ceiling.term();
}

/// What reference::validate() accepts.
inline z3::expr is_valid(const Auction& auction) {
  z3::expr_vector facts(auction.demand.term().ctx());
  facts.push_back(auction.demand.term() > 0);
  facts.push_back(auction.ceiling.term() > 0);
  facts.push_back(auction.floor.term() >= 0);
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    facts.push_back(is_in_range(auction, auction.bids[worker]));
    facts.push_back(auction.capacities[worker].term() >= 0);
  }
  return z3::mk_and(facts);
}

using Award = reference::detail::Award<Real>;

inline Award award(const Outcome& outcome, std::size_t worker) {
  return {outcome.allocation.at(worker), outcome.payments.at(worker)};
}

inline z3::expr utility(const Real& cost, const Award& won) {
  return (won.payment - cost * won.share).term();
}

/// What the checker's exact engine works out for one worker.
inline Award td_ucb_for(const Auction& auction, std::size_t worker) {
  std::vector<std::size_t> order = reference::merit_order(auction.bids);
  return reference::detail::award_to(auction, worker, order);
}

/// Whether each worker gets the award that `expected_for` gives it.
template <class Expected>
z3::expr matches(const Auction& auction, const Outcome& outcome, const Expected& expected_for) {
  z3::expr_vector facts(auction.demand.term().ctx());
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Award actual = award(outcome, worker);
    const Award expected = expected_for(worker);
    facts.push_back(actual.share.term() == expected.share.term());
    facts.push_back(actual.payment.term() == expected.payment.term());
  }
  return z3::mk_and(facts);
}

inline z3::expr is_rational(const Auction& auction, const Outcome& outcome) {
  z3::expr_vector facts(auction.demand.term().ctx());
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    facts.push_back(utility(auction.bids[worker], award(outcome, worker)) >= 0);
  }
  return z3::mk_and(facts);
}

inline z3::expr is_feasible(const Auction& auction, const Outcome& outcome) {
  z3::expr_vector facts(auction.demand.term().ctx());
  Real allocated(0);
  Real supply(0);
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Real& share = outcome.allocation.at(worker);
    facts.push_back(0 <= share.term() && share.term() <= auction.capacities[worker].term());
    allocated = allocated + share;
    supply = supply + auction.capacities[worker];
  }
  facts.push_back(allocated.term() == z3::min(auction.demand.term(), supply.term()));
  return z3::mk_and(facts);
}

}  // namespace tducb::symbolic
