#include "markets/table.hpp"

#include <algorithm>

namespace tducb::checker {

const Market& procurement_market();
const Market& sale_market();
const Market& double_market();
const Market& budget_market();
const Market& slots_market();
const Market& bundles_market();
const Market& rounds_market();

const std::vector<const Market*>& all_markets() {
  static const std::vector<const Market*> markets{
      &procurement_market(), &sale_market(),    &double_market(), &budget_market(),
      &slots_market(),       &bundles_market(), &rounds_market()};
  return markets;
}

const Market* market_named(std::string_view name) {
  const auto found = std::ranges::find(all_markets(), name,
                                       [](const Market* market) { return market->about().name; });
  return name.empty() ? &td_ucb_market() : found == all_markets().end() ? nullptr : *found;
}

}  // namespace tducb::checker
