#include "lies/lies.hpp"
#include "markets/breaches.hpp"
#include "questions/one_job.hpp"
#include "search/naming.hpp"
#include "search/utility.hpp"

namespace tducb::checker {
namespace {

/// Each bidder's utility, too high and then too low; for TD-UCB, the total cost as well.
Measure compare_utilities(const Answered& seen, const Answer& theirs) {
  const bool is_reference = seen.other == nullptr;
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  return focused(seen, is_reference ? 4 : 2, [&](std::size_t bidder, int aspect) {
    const bool is_total = aspect >= 2;
    if (is_total && !seen.witness.focus && bidder + 1 < bidder_count(truth)) {
      return Measure{};  // It comes once, after all the utilities.
    }
    const Position own = position_in(market, truth, bidder, seen.answer);
    const Position other = position_in(market, truth, bidder, theirs);
    const Rational ours = is_total ? -welfare(market, truth, seen.answer) : own.utility;
    const Rational wanted = is_total ? -welfare(market, truth, theirs) : other.utility;
    const Rational stretch = seen.allowance.stretch(std::min(own.share, other.share));
    const std::size_t payments = own.offers.size() * (is_reference ? 1 : 2);
    return Measure{
        aspect % 2 == 0 ? ours - wanted : wanted - ours,
        seen.allowance.money * stretch + seen.allowance.payment * payments,
        seen.allowance.stake * stretch,
        {},
        [=, &market, &truth] {
          const auto [here, there] = apart(ours, wanted);
          return (is_total ? "the total cost" : bidder_name(market, truth, bidder) + "'s utility") +
                 " is " + here +
                 (is_reference ? ", but the reference gives " : ", but the other program gives ") +
                 there;
        }};
  });
}

Measure measure_agreement(const Answered& seen) {
  if (seen.other != nullptr) {
    return compare_utilities(seen, *seen.other);
  }
  if (seen.answer.refusal) {
    return {};
  }
  const Subject& subject = seen.setup.subject;
  const Question& truth = seen.witness.truth;
  const Answer expected = subject.expected(truth).value_or(Answer{});
  if (subject.traits().matching == Matching::outcomes) {
    return first_breach(
        properties::Law::agreement,
        properties::check_agreement(as_auction(truth), as_outcome(seen.answer),
                                    as_outcome(expected), Matching::outcomes, seen.allowance),
        seen.allowance);
  }
  return compare_utilities(seen, expected.allocation.empty()
                                     ? as_answer(reference::clear_quickly(as_auction(truth)))
                                     : expected);
}

/// Two programs most often part at a tie or at an end of the range, so bids are moved there too.
void compare_outcomes(Case& examined, const Law& law) {
  const Question& truth = examined.truth;
  examined.check_outcome(law, bidder_count(truth));
  for (int round = 0; round < 12 && examined.setup.against != nullptr && !truth.run; ++round) {
    Question varied = truth;
    const std::size_t bidder = examined.draw.among(examined.chosen());
    varied.bids[examined.draw.among(offers_of(truth, bidder).places())] = some_price(examined);
    sort_offers(examined.setup.market, varied, bidder);
    if (fault_in(examined.setup.market, varied).empty()) {
      examined.check_outcome(law, varied);
    }
  }
}

}  // namespace

Law agreement() {
  return {
      .name = "agreement",
      .statement = "Each bidder fares as in the exact reference, or in the program of --against.",
      .judged = Judged::on_means,
      .is_about_td_ucb = true,
      .asks_against = true,
      .on_case = compare_outcomes,
      .measure = measure_agreement};
}

}  // namespace tducb::checker
