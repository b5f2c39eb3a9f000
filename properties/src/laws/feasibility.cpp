#include "laws/words.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"
#include "search/judge.hpp"

namespace tducb::checker {
namespace {

Measure measure_feasibility(const Answered& seen) {
  const Question& truth = seen.witness.truth;
  if (!seen.answer.refusal) {
    return first_breach(
        properties::Law::feasibility,
        properties::check_feasibility(lowered(truth), lowered(seen.answer), seen.allowance));
  }
  // Declining, where that is allowed, is all that feasibility asks.
  if (seen.setup.market.may_decline(truth, seen.allowance)) {
    return {};
  }
  return {.amount = *truth.demand,
          .explain = [why = *seen.answer.refusal] { return explain_refusal(why); }};
}

}  // namespace

Law feasibility() {
  return {.name = "feasibility",
          .statement = "Shares fit their capacities and cover what can be covered.",
          .counts_money = false,
          .judges_refusal = true,
          .on_case = [](Case& c, const Law& law) { c.check_outcome(law, c.truth.bids.size()); },
          .measure = measure_feasibility};
}

}  // namespace tducb::checker
