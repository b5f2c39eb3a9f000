#include "search/judging/possible.hpp"

#include "search/interfaces/naming.hpp"

namespace tducb::checker {

Measure beyond_limits(const Market& market, const Question& truth, const Answer& answer,
                      const Allowance& allowance) {
  for (std::size_t offer = 0; offer < truth.bids.size() && !truth.run; ++offer) {
    const Rational& share = answer.allocation[offer];
    const Rational& capacity = truth.capacities[offer];
    const Rational excess = share.sign() < 0 ? -share : share - capacity;
    if (excess > allowance.overflow) {
      const std::size_t bidder = owner_of(truth, offer);
      return {
          excess, allowance.overflow, allowance.quantity, {bidder}, [=, &market, &truth] {
            const auto [given, most] = apart(share, capacity);
            const Offers own = offers_of(truth, bidder);
            return bidder_name(market, truth, bidder) + " gets a share of " + given +
                   (own.count > 1 ? " on its offer " + std::to_string(offer - own.first + 1) : "") +
                   (share < 0 ? ", below zero" : ", above its capacity of " + most);
          }};
    }
  }
  return market.beyond_limit(truth, answer, allowance);
}

bool is_impossible(const Market& market, const Question& question, const Answer& answer,
                   const Allowance& allowance) {
  if (question.run && !answer.trace) {
    return false;
  }
  const Measure excess = beyond_limits(market, question, answer, allowance);
  return excess.breaks() &&
         excess.amount * tuning::rounding_part > std::min(excess.scale, sum(answer.allocation));
}

}  // namespace tducb::checker
