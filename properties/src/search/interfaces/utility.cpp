#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

Position position_after(const Market& market, const Question& truth, std::size_t bidder,
                        const Question& asked, std::vector<std::size_t> offers,
                        const Answer& answer) {
  Position position{std::move(offers)};
  for (const std::size_t offer : position.offers) {
    position.shares.push_back(answer.allocation[offer]);
    position.share += answer.allocation[offer];
    position.payment += answer.payments[offer];
    if (answer.trace) {
      position.worth += answer.trace->costs[offer];
    }
  }
  const Offers own = offers_of(truth, bidder);
  if (!answer.trace) {
    const std::vector<Rational> valued =
        market.valued({truth, bidder, asked, position.offers, position.shares});
    for (std::size_t step = 0; step < own.count; ++step) {
      position.worth += valued[step] * truth.bids[own.first + step];
    }
  }
  position.utility = market.side(truth, own.first) == Side::sell
                         ? position.payment - position.worth
                         : position.worth - position.payment;
  return position;
}

}  // namespace

Position position_in(const Market& market, const Question& truth, std::size_t bidder,
                     const Answer& answer) {
  return position_after(market, truth, bidder, truth, offers_of(truth, bidder).places(), answer);
}

Position position_in(const Market& market, const Witness& witness, std::size_t bidder,
                     const Answer& answer) {
  return position_after(market, witness.truth, bidder, *witness.lie, offers_in_lie(witness, bidder),
                        answer);
}

Rational welfare(const Market& market, const Question& question, const Answer& answer) {
  Rational total;
  for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
    const Position position = position_in(market, question, bidder, answer);
    total += market.side(question, position.offers.front()) == Side::buy ? position.worth
                                                                         : -position.worth;
  }
  return total;
}

Rational whole_welfare(const Market& market, const Question& question, const Answer& answer) {
  Rational total = welfare(market, question, answer);
  for (std::size_t offer = 0; offer < question.weights.size() && question.budget; ++offer) {
    total += question.weights[offer] * answer.allocation[offer];
  }
  return total;
}

}  // namespace tducb::checker
