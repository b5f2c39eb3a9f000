// clear_quickly(): sorts faster than the specification, and clears on the supply curve, in machine
// integers where the numbers are short.
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "supply_curve.hpp"
#include "tducb/reference/detail/magnitude.hpp"
#include "tducb/reference/detail/quick_order.hpp"
#include "whole_units.hpp"

namespace tducb::reference {

/// merit_order(), mostly on doubles. Truncation keeps order, so only bids that truncate to the same
/// double need an exact comparison.
std::vector<std::size_t> quick_merit_order(const std::vector<Rational>& bids) {
  std::vector<std::pair<double, std::size_t>> keys;
  keys.reserve(bids.size());
  for (std::size_t worker = 0; worker < bids.size(); ++worker) {
    keys.emplace_back(mpq_get_d(bids[worker].backend().data()), worker);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<std::size_t> order(keys.size());
  std::transform(keys.begin(), keys.end(), order.begin(), [](auto key) { return key.second; });
  for (std::size_t first = 0, last = 0; first < keys.size(); first = last) {
    bool all_equal = true;
    for (last = first + 1; last < keys.size() && keys[last].first == keys[first].first; ++last) {
      all_equal = all_equal && detail::is_same(bids[order[first]], bids[order[last]]);
    }
    if (!all_equal) {
      std::stable_sort(order.data() + first, order.data() + last,
                       [&](std::size_t a, std::size_t b) { return bids[a] < bids[b]; });
    }
  }
  return order;
}

/// merit_order(), by counting where there are more workers than prices.
std::vector<std::size_t> quick_merit_order(const std::vector<std::int64_t>& bids) {
  if (bids.empty() || std::cmp_greater_equal(std::ranges::max(bids), bids.size())) {
    return merit_order(bids);
  }
  std::vector<std::size_t> places(std::ranges::max(bids) + 1);
  for (const std::int64_t bid : bids) {
    ++places[bid];
  }
  std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
  std::vector<std::size_t> order(bids.size());
  for (std::size_t worker = 0; worker < bids.size(); ++worker) {
    order[places[bids[worker]]++] = worker;
  }
  return order;
}

Outcome clear_quickly(const Auction& auction, Rule rule) {
  validate(auction);
  if (const std::optional<WholeAuction> whole = in_whole_units(auction)) {
    return in_original_units(
        clear_on_curve(whole->auction, quick_merit_order(whole->auction.bids), rule), *whole);
  }
  return clear_on_curve(auction, quick_merit_order(auction.bids), rule);
}

}  // namespace tducb::reference
