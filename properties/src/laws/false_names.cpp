#include "laws/incentives.hpp"
#include "lies/lies.hpp"

namespace tducb::checker {

Law false_names() {
  return {.name = "false-names",
          .statement = "No bidder gains by appearing as two or three.",
          .judged = Judged::on_means,
          .is_gain = true,
          .unfit =
              [](const Market& market, const Plan& plan) {
                return market.about().has_runs ? std::string() : needs_own_quantities(market, plan);
              },
          .on_case = for_chosen<other_names>,
          .measure = total_gain,
          .is_lie = uses_false_names};
}

}  // namespace tducb::checker
