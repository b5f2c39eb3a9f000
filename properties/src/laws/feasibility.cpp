#include "markets/breaches.hpp"
#include "markets/table.hpp"
#include "questions/one_job.hpp"
#include "search/asking/case.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

Measure measure_feasibility(const Answered& seen) {
  const Question& truth = seen.witness.truth;
  if (!seen.answer.refusal) {
    return first_breach(
        properties::Law::feasibility,
        properties::check_feasibility(as_auction(truth), as_outcome(seen.answer), seen.allowance),
        seen.allowance);
  }
  // Declining a job that cannot be covered is all that feasibility asks.
  if (td_ucb_market().may_decline(truth, seen.allowance)) {
    return {};
  }
  return {.amount = *truth.demand, .scale = *truth.demand, .explain = [why = *seen.answer.refusal] {
            return explain_refusal(why);
          }};
}

}  // namespace

Law feasibility() {
  return {.name = "feasibility",
          .statement = "Shares fit their capacities and cover what can be covered.",
          .counts_money = false,
          .is_about_td_ucb = true,
          .judges_refusal = true,
          .unfit = [](const Market& market, const Plan&) -> std::string {
            return market.about().name == "procurement"
                       ? ""
                       : "is about covering one demand; here, ask for limits";
          },
          .on_case = [](Case& c, const Law& law) { c.check_outcome(law, c.truth.bids.size()); },
          .measure = measure_feasibility};
}

}  // namespace tducb::checker
