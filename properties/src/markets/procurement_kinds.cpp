// Kinds are read off the auction itself, so the counts show what the generator did, not what it
// meant to do.
#include <algorithm>

#include "basics/numbers.hpp"
#include "tducb/properties/generators.hpp"
#include "tducb/reference/clearing.hpp"
#include "tducb/reference/detail/quick_order.hpp"

namespace tducb::properties {
namespace {

/// Whether some positive value is a million times another.
bool spans_a_million(const std::vector<Rational>& values) {
  const Rational millionth = values.empty() ? 0 : *std::ranges::max_element(values) / 1'000'000;
  return std::ranges::any_of(
      values, [&](const Rational& value) { return value > 0 && value <= millionth; });
}

/// Whether subtracting in doubles leaves a remainder for a worker that should get nothing, or uses
/// up a job that is not covered yet.
bool doubles_pick_other_winners(const Auction& auction, const std::vector<std::size_t>& order,
                                const std::vector<Rational>& shares) {
  double remaining = reference::to_double(auction.demand);
  return std::ranges::any_of(order, [&](std::size_t worker) {
    const double share = std::min(remaining, reference::to_double(auction.capacities[worker]));
    remaining -= share;
    return (share > 0) != (shares[worker] > 0);
  });
}

}  // namespace

std::vector<Kind> kinds_of(const Auction& auction) {
  const std::vector<Rational>& bids = auction.bids;
  const std::vector<Rational>& capacities = auction.capacities;
  const std::vector<std::size_t> order = reference::quick_merit_order(bids);
  const std::vector<Rational> shares = reference::allocate(auction, order);
  const auto marginal = std::find_if(order.rbegin(), order.rend(),
                                     [&](std::size_t worker) { return shares[worker] > 0; });
  const bool has_winner = marginal != order.rend();
  const auto any_adjacent = [&](const auto& related) {
    return std::ranges::adjacent_find(order, [&](std::size_t a, std::size_t b) {
             return related(bids[a], bids[b]);
           }) != order.end();
  };
  const auto has = [](const std::vector<Rational>& values, const Rational& value) {
    return std::ranges::find(values, value) != values.end();
  };
  const auto is_short = [](const Rational& value) { return 1000 % denominator(value) == 0; };
  const Rational supply = std::accumulate(capacities.begin(), capacities.end(), Rational(0));
  const Rational huge = 1000 * auction.demand;
  return {
      {"tie", any_adjacent(std::equal_to<>())},
      {"tie at the margin", has_winner && std::ranges::count(bids, bids[*marginal]) > 1},
      {"one-ulp neighbours", any_adjacent([](const Rational& a, const Rational& b) {
         return a != b && b <= checker::double_above(a);
       })},
      {"bid at the floor", has(bids, auction.floor)},
      {"bid at the ceiling", has(bids, auction.ceiling)},
      {"zero capacity", has(capacities, 0)},
      {"huge capacity", std::ranges::any_of(capacities, [&](const auto& c) { return c >= huge; })},
      {"extreme ratio", spans_a_million(bids) || spans_a_million(capacities)},
      {"exact cover", supply > auction.demand && shares[*marginal] == capacities[*marginal]},
      {"demand equal to supply", supply == auction.demand},
      {"shortfall", supply < auction.demand},
      {"doubles pick other winners", doubles_pick_other_winners(auction, order, shares)},
      {"short decimals",
       std::ranges::all_of(bids, is_short) && std::ranges::all_of(capacities, is_short)},
      {"unit offers", std::ranges::count(capacities, 1) == std::ssize(capacities)},
      {"lone bidder", bids.size() == 1},
      {"100 workers or more", bids.size() >= 100},
  };
}

}  // namespace tducb::properties
