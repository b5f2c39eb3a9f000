#include "render/job_charts.hpp"

#include <algorithm>
#include <numeric>

#include "render/figures.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::cli {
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

Chart merit_order_chart(const reference::Auction& auction) {
  const double demand = nearest_double(auction.demand);
  Series needed{.name = "needed for the demand", .stroke = Stroke::steps};
  Series spare{.name = "spare, which sets the payments", .stroke = Stroke::steps};
  const auto add = [](Series& series, double from, double to, double price) {
    if (from < to) {
      series.points.insert(series.points.end(), {{from, price}, {to, price}});
    }
  };
  double start = 0;
  double largest_share = 0;
  for (const std::size_t worker : drawing_order(auction)) {
    const double capacity = nearest_double(auction.capacities[worker]);
    const double price = nearest_double(auction.bids[worker]);
    largest_share = std::max(largest_share, std::min(capacity, demand - start));
    const double reach = demand + std::max(largest_share, demand / 4);
    add(needed, start, std::min(start + capacity, demand), price);
    add(spare, std::max(start, demand), std::min(start + capacity, reach), price);
    start += capacity;
  }
  Chart chart{.title = "Merit order",
              .x_label = "capacity, cheapest first",
              .y_label = "bid",
              .series = {needed, spare},
              .verticals = {{demand, "demand " + readable(auction.demand)}},
              .y_from_zero = true};
  if (start < demand + largest_share) {
    chart.horizontals = {{nearest_double(auction.ceiling), "ceiling " + readable(auction.ceiling)}};
  }
  return chart;
}

std::optional<Chart> utility_chart(const reference::Auction& exact, reference::Rule rule,
                                   std::size_t worker, const std::string& name) {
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
    fast::clear(auction, allocation, payments, workspace, properties::detail::to_fast(rule));
    return Point{bid, payments[worker] - cost * allocation[worker]};
  };
  Chart chart{.title = "Utility of " + name + " against its bid",
              .x_label = "bid",
              .y_label = "payment less cost",
              .series = {{}},
              .y_from_zero = true};
  try {
    chart.marks = {{utility_at(cost), "truthful bid " + readable(exact.bids[worker])}};
    for (const double bid : bids_to_try(auction, in_play, cost)) {
      chart.series[0].points.push_back(utility_at(bid));
    }
  } catch (const fast::InvalidInput&) {
    return std::nullopt;
  }
  return chart;
}

}  // namespace tducb::cli
