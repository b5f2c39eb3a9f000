// Pieces of textbook auctions, from which tests make honest and flawed subjects.
#pragma once

#include <algorithm>
#include <numeric>

#include "tducb/checker/verify.hpp"

namespace tducb::checker {

template <class Input>
DoubleReply nothing_for(const Input& request) {
  return {std::vector<double>(request.bids.size()), std::vector<double>(request.bids.size())};
}

/// The places of the values, the highest first.
inline std::vector<std::size_t> highest_first(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](std::size_t at) { return values[at]; });
  return order;
}

/// The cheapest seller is hired, for what `price` makes of its bid and the next.
template <class Price>
DoubleReply hire_cheapest(const DoubleRequest& request, const Price& price) {
  std::vector<double> sorted = request.bids;
  sorted.push_back(request.ceiling);
  std::ranges::sort(sorted);
  const auto winner = std::ranges::min_element(request.bids) - request.bids.begin();
  DoubleReply reply = nothing_for(request);
  reply.allocation[winner] = 1;
  reply.payments[winner] = price(sorted[0], sorted[1]);
  return reply;
}

/// The highest bidder gets one item, for what `price` makes of its bid and the next.
template <class Price>
DoubleReply sell_one(const DoubleRequest& request, const Price& price) {
  const std::vector<std::size_t> order = highest_first(request.bids);
  DoubleReply reply = nothing_for(request);
  reply.allocation[order[0]] = 1;
  reply.payments[order[0]] =
      price(request.bids[order[0]], order.size() > 1 ? request.bids[order[1]] : request.floor);
  return reply;
}

inline DoubleReply second_price_sale(const DoubleRequest& request) {
  return sell_one(request, [](double, double next) { return next; });
}

/// VCG among only so many of the best ads.
inline DoubleReply vcg_in_slots(const DoubleRequest& request, std::size_t kept = SIZE_MAX) {
  std::vector<double> scores(request.bids.size());
  std::ranges::transform(request.bids, request.weights, scores.begin(), std::multiplies<>());
  std::vector<std::size_t> order = highest_first(scores);
  order.resize(std::min(order.size(), kept));
  DoubleReply reply = nothing_for(request);
  double price = 0;
  for (std::size_t slot = std::min(order.size(), request.slots.size()); slot-- > 0;) {
    const double below = slot + 1 < request.slots.size() ? request.slots[slot + 1] : 0;
    price += slot + 1 < order.size() ? (request.slots[slot] - below) * scores[order[slot + 1]] : 0;
    reply.allocation[order[slot]] = request.slots[slot] * request.weights[order[slot]];
    reply.payments[order[slot]] = price;
  }
  return reply;
}

/// The most welfare from the offers at `first` and after, without one of them or any item that is
/// taken.
inline std::pair<double, std::vector<std::size_t>> best_bundles(const DoubleRequest& request,
                                                                std::size_t without,
                                                                std::size_t first = 0,
                                                                std::uint64_t taken = 0) {
  if (first == request.bids.size()) {
    return {};
  }
  std::uint64_t wanted = 0;
  for (const std::size_t item : request.bundles[first]) {
    wanted |= std::uint64_t{1} << item;
  }
  auto best = best_bundles(request, without, first + 1, taken);
  if (first != without && (wanted & taken) == 0) {
    auto with = best_bundles(request, without, first + 1, taken | wanted);
    with.first += request.bids[first];
    with.second.push_back(first);
    if (with.first > best.first) {
      best = std::move(with);
    }
  }
  return best;
}

/// For bidders of one offer each.
inline DoubleReply vcg_on_bundles(const DoubleRequest& request) {
  const auto [total, winners] = best_bundles(request, SIZE_MAX);
  DoubleReply reply = nothing_for(request);
  for (const std::size_t winner : winners) {
    reply.allocation[winner] = 1;
    reply.payments[winner] = best_bundles(request, winner).first - (total - request.bids[winner]);
  }
  return reply;
}

}  // namespace tducb::checker
