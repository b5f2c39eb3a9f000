#include "render/job_charts.hpp"

#include <algorithm>
#include <utility>

#include "render/figures.hpp"

namespace tducb::cli {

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

Chart utility_chart(const std::string& bidder, std::vector<Point> curve, std::vector<Mark> marks) {
  return {.title = "Utility of " + bidder + " against its bid",
          .x_label = "bid",
          .y_label = "utility",
          .series = {{.points = std::move(curve)}},
          .marks = std::move(marks),
          .y_from_zero = true};
}

std::optional<Chart> utility_chart(const reference::Auction& auction, reference::Rule rule,
                                   std::size_t worker, const std::string& name) {
  const auto curve = properties::detail::utility_curve(auction, rule, worker);
  if (!curve) {
    return std::nullopt;
  }
  std::vector<Point> points;
  points.reserve(curve->points.size());
  for (const auto& [bid, utility] : curve->points) {
    points.push_back({bid, utility});
  }
  const Mark truth{{curve->truthful.bid, curve->truthful.utility},
                   "truthful bid " + readable(auction.bids[worker])};
  Chart chart = utility_chart(name, std::move(points), {truth});
  chart.y_label = "payment less cost";
  return chart;
}

}  // namespace tducb::cli
