#include <algorithm>

#include "laws/incentives.hpp"
#include "search/asking/case.hpp"

namespace tducb::checker {
namespace {

std::string cannot_be_optimized(const Market& market, const Plan& plan) {
  return std::max(market.why_no_optimum(plan), needs_one_auction(market, plan));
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
          },
      .amount_of = [](int) { return Amount::welfare; }};
}

}  // namespace tducb::checker
