// A bidder's true utility. This is the one place where it is defined.
#pragma once

#include "search/interfaces/law.hpp"

namespace tducb::checker {

/// Where one bidder of the truth stands after an answer.
struct Position {
  std::vector<std::size_t> offers;  ///< Its places in the question that was asked.
  std::vector<Rational> shares;
  Rational share;  ///< In all.
  Rational payment;
  Rational worth;  ///< What its share costs a seller, or is worth to a buyer.
  Rational utility;
};

/// After the answer to the truth itself.
Position position_in(const Market& market, const Question& truth, std::size_t bidder,
                     const Answer& answer);

/// After the answer to the witness's lie.
Position position_in(const Market& market, const Witness& witness, std::size_t bidder,
                     const Answer& answer);

/// What the buyers' shares are worth, less what the sellers' cost, at the bids.
Rational welfare(const Market& market, const Question& question, const Answer& answer);

/// The same, and what the shares are worth to a buyer with a budget, who is not in the table.
Rational whole_welfare(const Market& market, const Question& question, const Answer& answer);

}  // namespace tducb::checker
