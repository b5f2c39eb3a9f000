#include "tducb/fast/clearing.hpp"

#include <algorithm>
#include <bit>
#include <string>

#include "clearing/buffers.hpp"
#include "clearing/losers.hpp"
#include "clearing/selection.hpp"
#include "clearing/settlement.hpp"
#include "clearing/window.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

/// The dearest winner, and the unused capacity at its bid. Each is the double nearest the truth.
struct Margin {
  std::size_t offer;
  double share;
  double spare;         // Its own and that of the losers who tie with it.
  double rivals_spare;  // Only theirs.
  double largest_tie;   // The largest share of the other winners at its bid.
};

/// Shares `need` among the workers at the marginal bid, in input order. That is the same search as
/// for the bid, with positions as keys.
Margin split_among(const Offers& ties, double estimated_supply, ExactSum& need, Offers scratch) {
  const double rounded_need = need.rounded();
  if (ties.size == 1) {
    need.add(-ties.capacities[0]);
    return {static_cast<std::size_t>(ties.keys[0]), rounded_need, -need.rounded(), 0, 0};
  }
  ExactSum unmet = need;
  subtract_supply(ties, absent, estimated_supply, unmet);
  const double spare = -unmet.rounded();
  const double position = Selection(ties, need, rounded_need, scratch).key();
  const double share = need.rounded();
  const double largest_tie = keep_ties(ties, position, scratch).first;

  need.add(
      -scratch.capacities[0]);  // What is unmet after the marginal worker, and so not positive.
  need.subtract(unmet);
  return {static_cast<std::size_t>(position), share, spare, need.rounded(), largest_tie};
}

/// With no spare capacity anywhere, every unit has one price.
double price_in_shortfall(const Offers& offers, double ceiling, Rule rule) {
  if (rule != Rule::uniform_price) {
    return rule == Rule::sw_greedy ? 0 : ceiling;
  }
  double dearest = 0;
  for (const double bid : std::span(offers.keys, offers.size)) {
    dearest = std::max(dearest, bid == absent ? 0 : bid);
  }
  return dearest;
}

Totals clear_window(const Auction& auction, Window window, std::span<double> allocation,
                    std::span<double> payments, const ClearingBuffers& buffers, Rule rule) {
  const Offers& offers = window.offers;
  ExactSum& need = window.need;
  const Selection selection(offers, need, need.rounded(), buffers.scratch());
  const double marginal_bid = selection.key();
  PremiumCurve premium(buffers.lines(), marginal_bid);
  if (marginal_bid == absent) {
    const Tariff tariff{price_in_shortfall(offers, auction.ceiling, rule), 0, premium};
    Totals totals = settle(auction, {absent, 0}, tariff, allocation, payments);
    totals.shortfall = need.rounded();
    return totals;
  }

  Offers ties = buffers.ties();
  const TwoLargest cheaper = window.cheaper.joined(keep_ties(offers, marginal_bid, ties));
  const Margin margin = split_among(ties, selection.supply(), need, buffers.scratch());
  const double marginal_overflow =
      margin.share - (rule == Rule::td_ucb_as_printed ? margin.spare : margin.rivals_spare);
  if (rule != Rule::sw_greedy && rule != Rule::uniform_price) {
    const double other_shares = std::max(cheaper.second, margin.largest_tie);
    const Reach reach{other_shares - margin.spare,
                      {cheaper.first - margin.spare, marginal_overflow}};
    trace_losers(offers, selection, reach, auction.ceiling, buffers, premium);
  }

  const Tariff tariff{rule == Rule::sw_greedy ? 0 : marginal_bid, margin.spare, premium};
  const std::size_t worker = window.worker(margin.offer);
  Totals totals = settle(auction, {marginal_bid, worker}, tariff, allocation, payments);
  allocation[worker] = margin.share;
  payments[worker] = std::max(marginal_bid * margin.share + premium(marginal_overflow),
                              product_rounded_up(marginal_bid, margin.share));
  totals.total_cost += marginal_bid * margin.share;
  totals.total_payment += payments[worker];
  ++totals.winners;
  return totals;
}

void require_one_per_bid(const char* what, std::size_t count, std::size_t bids) {
  if (count != bids) {
    throw InvalidInput("there are " + std::to_string(bids) + " bids but " + std::to_string(count) +
                       " " + what);
  }
}

}  // namespace

struct Workspace::Buffers : ClearingBuffers {
  using ClearingBuffers::ClearingBuffers;
};

Workspace::Workspace() = default;
Workspace::Workspace(Workspace&& other) noexcept = default;
Workspace& Workspace::operator=(Workspace&& other) noexcept = default;
Workspace::~Workspace() = default;

Totals clear(const Auction& auction, std::span<double> allocation, std::span<double> payments,
             Workspace& workspace, Rule rule) {
  const std::size_t workers = auction.bids.size();
  validate_market(auction.demand, auction.floor, auction.ceiling);
  require_one_per_bid("capacities", auction.capacities.size(), workers);
  require_one_per_bid("places for shares", allocation.size(), workers);
  require_one_per_bid("places for payments", payments.size(), workers);
  if (!workspace.buffers_ || workspace.buffers_->size() < workers) {
    workspace.buffers_ = std::make_unique<Workspace::Buffers>(std::bit_ceil(workers));
  }
  const ClearingBuffers& buffers = *workspace.buffers_;
  return clear_window(auction, find_window(auction, buffers), allocation, payments, buffers, rule);
}

}  // namespace tducb::fast
