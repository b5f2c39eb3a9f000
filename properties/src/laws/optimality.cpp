#include <algorithm>

#include "laws/incentives.hpp"
#include "markets/table.hpp"
#include "search/case.hpp"

namespace tducb::checker {
namespace {

std::string cannot_be_optimized(const Market& market, const Plan& plan) {
  std::size_t items = plan.items ? plan.items->most : 0;
  for (const OwnAuction& auction : plan.auctions) {
    items = std::max(items, auction.request.items);
  }
  return items > most_optimized_items ? "tries every set of items, so it takes at most " +
                                            std::to_string(most_optimized_items) + " of them"
                                      : needs_one_auction(market, plan);
}

}  // namespace

Law optimality() {
  return {
      .name = "optimality",
      .statement = "No allocation within the limits has more welfare, or covers as much for less.",
      .is_about_td_ucb = true,
      .unfit = cannot_be_optimized,
      .on_case = [](Case& c, const Law& law) { c.check_outcome(law, 1); },
      .measure =
          [](const Answered& seen) {
            return seen.setup.market.waste(seen.witness.truth, seen.answer, seen.allowance);
          }};
}

}  // namespace tducb::checker
