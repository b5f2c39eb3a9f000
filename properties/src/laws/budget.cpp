#include "search/asking/case.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

/// What sellers are paid must come from the budget, or from the buyers.
Measure measure_budget(const Answered& seen) {
  const Question& truth = seen.witness.truth;
  Rational funds = truth.budget.value_or(0);
  Rational spent;
  for (std::size_t offer = 0; offer < truth.bids.size(); ++offer) {
    (seen.setup.market.side(truth, offer) == Side::sell ? spent : funds) +=
        seen.answer.payments[offer];
  }
  return {spent - funds,
          seen.allowance.money + seen.allowance.payment * truth.bids.size(),
          seen.allowance.stake,
          {},
          [=, has_budget = truth.budget.has_value()] {
            const auto [out, in] = apart(spent, funds);
            return has_budget ? "the payments come to " + out + ", above the budget of " + in
                              : "the sellers are paid " + out + ", but the buyers pay only " + in;
          }};
}

}  // namespace

Law budget() {
  return {
      .name = "budget",
      .statement =
          "Payments stay within the budget; with two sides, buyers pay at least what sellers get.",
      .unfit = [](const Market& market, const Plan&) -> std::string {
        return market.about().bounds_payments ? "" : "needs a budget, or two sides";
      },
      .on_case = [](Case& c, const Law& law) { c.check_outcome(law, 1); },
      .measure = measure_budget,
      .amount_of = [](int) { return Amount::all_payments; }};
}

}  // namespace tducb::checker
