#include "questions/one_job.hpp"

namespace tducb::checker {

Question as_question(const reference::Auction& auction) {
  static const std::vector fields{demand_field()};
  return {{.floor = auction.floor,
           .ceiling = auction.ceiling,
           .bids = auction.bids,
           .capacities = auction.capacities,
           .demand = auction.demand},
          &fields};
}

reference::Auction as_auction(const Question& question) {
  return {question.demand.value_or(1), question.floor, question.ceiling, question.bids,
          question.capacities};
}

Answer as_answer(reference::Outcome outcome) {
  return {std::move(outcome.allocation), std::move(outcome.payments)};
}

reference::Outcome as_outcome(const Answer& answer) { return {answer.allocation, answer.payments}; }

}  // namespace tducb::checker
