#include "search/asking/case.hpp"
#include "search/judging/possible.hpp"

namespace tducb::checker {
Law limits() {
  return {.name = "limits",
          .statement = "Each share is within its capacity, and the market's own limit holds.",
          .counts_money = false,
          .reads_jobs = true,
          .on_case =
              [](Case& c, const Law& law) {
                c.check_outcome(law, c.truth.bids.size() * jobs_in(c.truth));
              },
          .measure =
              [](const Answered& seen) {
                return beyond_limits(seen.setup.market, seen.witness.truth, seen.answer,
                                     seen.allowance);
              }};
}

}  // namespace tducb::checker
