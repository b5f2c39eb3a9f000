#include "tducb/properties/detail/utility_curve.hpp"

#include <algorithm>
#include <numeric>

#include "tducb/properties/detail/compact_number.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::properties::detail {
namespace {

std::vector<double> doubles(const std::vector<reference::Rational>& values) {
  std::vector<double> result(values.size());
  std::ranges::transform(values, result.begin(), nearest_double);
  return result;
}

/// The outcome jumps only at rivals' bids, so those near the margin are tried from both sides.
std::vector<double> bids_to_try(const fast::Auction& auction, std::vector<double> sorted_bids,
                                double cost) {
  constexpr int grid = 60;
  constexpr std::size_t most_rivals = 40;
  // A ceiling far above the bids in play would squeeze them into a corner.
  const double top = std::min(auction.ceiling, std::max(3 * cost, 1.5 * sorted_bids.back()));
  const double span = (top > auction.floor ? top : auction.ceiling) - auction.floor;
  std::vector<double> tries{cost};
  for (int step = 0; step <= grid; ++step) {
    tries.push_back(auction.floor + span * step / grid);
  }
  sorted_bids.erase(sorted_bids.begin(), sorted_bids.end() - static_cast<std::ptrdiff_t>(std::min(
                                                                 sorted_bids.size(), most_rivals)));
  for (const double bid : sorted_bids) {
    tries.insert(tries.end(), {bid - span * 1e-7, bid + span * 1e-7});
  }
  for (double& bid : tries) {
    bid = std::clamp(bid, auction.floor, auction.ceiling);
  }
  std::ranges::sort(tries);
  return tries;
}

}  // namespace

std::vector<std::size_t> drawing_order(const reference::Auction& auction) {
  const std::vector<double> bids = doubles(auction.bids);
  std::vector<std::size_t> order(bids.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t worker) { return bids[worker]; });
  return order;
}

std::optional<UtilityCurve> utility_curve(const reference::Auction& exact, reference::Rule rule,
                                          std::size_t worker) {
  std::vector<double> bids = doubles(exact.bids);
  const std::vector<double> capacities = doubles(exact.capacities);
  const fast::Auction auction{nearest_double(exact.demand), nearest_double(exact.floor),
                              nearest_double(exact.ceiling), bids, capacities};
  const double cost = bids[worker];
  std::vector<double> in_play;
  double supply = 0;
  for (const std::size_t rival : drawing_order(exact)) {
    if (rival != worker && supply <= auction.demand) {
      in_play.push_back(bids[rival]);
      supply += capacities[rival];
    }
  }
  if (supply < auction.demand) {
    in_play.push_back(auction.ceiling);
  }
  std::vector<double> allocation(bids.size());
  std::vector<double> payments(bids.size());
  fast::Workspace workspace;
  const auto utility_at = [&](double bid) {
    bids[worker] = bid;
    fast::clear(auction, allocation, payments, workspace, to_fast(rule));
    return UtilityCurve::Point{bid, payments[worker] - cost * allocation[worker]};
  };
  try {
    UtilityCurve curve{utility_at(cost)};
    for (const double bid : bids_to_try(auction, in_play, cost)) {
      curve.points.push_back(utility_at(bid));
    }
    return curve;
  } catch (const fast::InvalidInput&) {
    return std::nullopt;
  }
}

}  // namespace tducb::properties::detail
