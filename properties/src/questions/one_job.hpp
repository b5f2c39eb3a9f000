// Between the reference's types, which hold one job of procurement, and the general ones.
#pragma once

#include "questions/question.hpp"
#include "tducb/reference/auction.hpp"

namespace tducb::checker {

Question as_question(const reference::Auction& auction);
reference::Auction as_auction(const Question& question);

Answer as_answer(reference::Outcome outcome);
reference::Outcome as_outcome(const Answer& answer);

}  // namespace tducb::checker
