// The two laws that compare a subject with a second program, or with the reference.
#include "lies/lies.hpp"
#include "markets/breaches.hpp"
#include "questions/one_job.hpp"
#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

/// The aspects of an outcome come in pairs: too high, and then too low.
Measure difference(const Answered& seen, int aspect, std::string what, const Rational& ours,
                   const Rational& theirs, Measure bounds) {
  bounds.amount = aspect % 2 == 0 ? ours - theirs : theirs - ours;
  bounds.explain = [=, what = std::move(what), is_reference = seen.other == nullptr] {
    const auto [here, there] = apart(ours, theirs);
    return what + " is " + here +
           (is_reference ? ", but the reference gives " : ", but the other program gives ") + there;
  };
  return bounds;
}

/// What one bidder's money may be out by. The reference does not round, and a second program may.
Measure bounds_on_money(const Answered& seen, const Position& own, const Position& other) {
  const Rational stretch = seen.allowance.stretch(std::min(own.share, other.share));
  const std::size_t payments = own.offers.size() * (seen.other == nullptr ? 1 : 2);
  return {.allowed = seen.allowance.money * stretch + seen.allowance.payment * payments,
          .scale = seen.allowance.stake * stretch};
}

/// Equal utilities say nothing where all are zero, as when winners pay their bids.
Measure compare_welfare(const Answered& seen, const Answer& theirs, int aspect) {
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  const bool is_cost = truth.demand.has_value();
  const auto total = [&](const Answer& answer) {
    return (is_cost ? -1 : 1) * whole_welfare(market, truth, answer);
  };
  const Rational stretch =
      seen.allowance.stretch(std::min(sum(seen.answer.allocation), sum(theirs.allocation)));
  return difference(
      seen, aspect, is_cost ? "the total cost" : "the total welfare at the bids",
      total(seen.answer), total(theirs),
      {.allowed = seen.allowance.money * stretch, .scale = seen.allowance.stake * stretch});
}

/// Each bidder's utility, and after them all the welfare. No way of breaking ties changes either.
Measure compare_utilities(const Answered& seen, const Answer& theirs) {
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  return focused(seen, 4, [&](std::size_t bidder, int aspect) {
    if (aspect >= 2) {
      return seen.witness.focus || bidder + 1 == bidder_count(truth)
                 ? compare_welfare(seen, theirs, aspect)
                 : Measure{};
    }
    const Position own = position_in(market, truth, bidder, seen.answer);
    const Position other = position_in(market, truth, bidder, theirs);
    return difference(seen, aspect, bidder_name(market, truth, bidder) + "'s utility", own.utility,
                      other.utility, bounds_on_money(seen, own, other));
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

/// Each bidder's share, and then its payment.
Measure measure_same_outcome(const Answered& seen) {
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  if (seen.other == nullptr && seen.answer.refusal) {
    return {};
  }
  const std::optional<Answer> expected =
      seen.other != nullptr ? *seen.other : seen.setup.subject.expected(truth);
  const Answer theirs =
      expected ? *expected : as_answer(reference::clear_quickly(as_auction(truth)));
  return focused(seen, 4, [&](std::size_t bidder, int aspect) {
    const Position own = position_in(market, truth, bidder, seen.answer);
    const Position other = position_in(market, truth, bidder, theirs);
    const std::string name = bidder_name(market, truth, bidder);
    if (aspect >= 2) {
      return difference(seen, aspect, name + "'s payment", own.payment, other.payment,
                        bounds_on_money(seen, own, other));
    }
    const Rational stretch = seen.allowance.stretch(std::min(own.share, other.share));
    const Measure bounds{.allowed = seen.allowance.share * stretch,
                         .scale = seen.allowance.quantity * stretch};
    // Units are alike, whichever step they were won on. Sets of items are not.
    for (std::size_t step = 0; step < own.shares.size() && !truth.bundles.empty(); ++step) {
      if (abs(own.shares[step] - other.shares[step]) > bounds.allowed) {
        return difference(seen, aspect,
                          name + "'s share of " + items_text(truth.bundles[own.offers[step]]),
                          own.shares[step], other.shares[step], bounds);
      }
    }
    return difference(seen, aspect, name + "'s share", own.share, other.share, bounds);
  });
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
  return {.name = "agreement",
          .statement =
              "Each bidder's utility, and the total welfare, are as in the exact reference, "
              "or in the program of --against.",
          .judged = Judged::on_means,
          .is_about_td_ucb = true,
          .asks_against = true,
          .on_case = compare_outcomes,
          .measure = measure_agreement,
          .amount_of = [](int aspect) { return aspect < 2 ? Amount::own_money : Amount::welfare; }};
}

Law same_outcome() {
  return {.name = "same-outcome",
          .statement =
              "Each bidder's share and payment are as in the exact reference, or in the "
              "program of --against, ties included.",
          .judged = Judged::on_means,
          .is_about_td_ucb = true,
          .asks_against = true,
          .on_case = compare_outcomes,
          .measure = measure_same_outcome,
          .amount_of = [](int aspect) { return aspect < 2 ? Amount::shares : Amount::own_money; }};
}

}  // namespace tducb::checker
