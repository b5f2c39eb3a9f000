// One auction of a file, in any market: a question, and the answer that the records give to it.
#pragma once

#include "questions/question.hpp"

namespace tducb::checker {

struct RecordedAuction {
  std::string name;
  Question question;  ///< It has labels. In records, its bids may lie outside its range.
  Answer outcome;     ///< Empty if the file was read for its bids alone.
  std::vector<std::uint64_t> lines;  ///< One for each offer.

  // Terms that neither the file nor an option states.
  bool guesses_floor = false;    ///< It is then below the lowest bid, which is negative.
  bool guesses_ceiling = false;  ///< It is then above the highest bid.
  bool guesses_target = false;   ///< The demand or the supply is then 1.
};

/// A recorded number that breaks a law.
struct OutcomeFinding {
  std::string_view law;
  /// "allocation", "payment" or "bid". Or "excess", by which a whole auction breaks the law.
  std::string_view field;
  std::optional<std::size_t> offer;
  Rational recorded;
  Rational expected;
  std::string message;
};

}  // namespace tducb::checker
