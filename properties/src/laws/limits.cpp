#include "search/case.hpp"
#include "search/naming.hpp"

namespace tducb::checker {
namespace {

Measure measure_limits(const Answered& seen) {
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  for (std::size_t offer = 0; offer < truth.bids.size() && !truth.run; ++offer) {
    const Rational& share = seen.answer.allocation[offer];
    const Rational& capacity = truth.capacities[offer];
    const Rational excess = share.sign() < 0 ? -share : share - capacity;
    if (excess > seen.allowance.overflow) {
      const std::size_t bidder = owner_of(truth, offer);
      return {
          excess, seen.allowance.overflow, seen.allowance.quantity, {bidder}, [=, &market, &truth] {
            const auto [given, most] = apart(share, capacity);
            const Offers own = offers_of(truth, bidder);
            return bidder_name(market, truth, bidder) + " gets a share of " + given +
                   (own.count > 1 ? " on its offer " + std::to_string(offer - own.first + 1) : "") +
                   (share < 0 ? ", below zero" : ", above its capacity of " + most);
          }};
    }
  }
  return market.beyond_limit(truth, seen.answer, seen.allowance);
}

}  // namespace

Law limits() {
  return {.name = "limits",
          .statement = "Each share is within its capacity, and the market's own limit holds.",
          .counts_money = false,
          .reads_jobs = true,
          .on_case =
              [](Case& c, const Law& law) {
                c.check_outcome(law, c.truth.bids.size() * jobs_in(c.truth));
              },
          .measure = measure_limits};
}

}  // namespace tducb::checker
