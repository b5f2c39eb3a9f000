// What to ask a subject so that it shows a violation.
#pragma once

#include "questions/question.hpp"

namespace tducb::checker {

/// A share or money, each too high or too low.
inline constexpr int most_aspects = 4;

/// The one value that a law is judged on, where it has several.
struct Focus {
  std::optional<std::size_t> bidder;
  int aspect = 0;  ///< The law's own: which quantity, and in which direction.

  bool operator==(const Focus&) const = default;
};

/// The bids of `truth` are the true costs or values. A law of one outcome has no lie.
struct Witness {
  Question truth;
  std::optional<Question> lie;
  std::vector<std::size_t> liars;  ///< Bidders of `truth`, in rising order.
  /// For each bidder of `lie`, who it is in `truth`. One who uses false names is there twice.
  std::vector<std::size_t> names;
  std::optional<Focus> focus;

  [[nodiscard]] bool lies(std::size_t bidder) const;
  bool operator==(const Witness&) const = default;
};

/// A witness whose lie is still the truth, for the caller to change.
Witness lie_of(const Question& truth, std::vector<std::size_t> liars);

/// The places in the lie of all the offers that a bidder of the truth makes, under any name.
std::vector<std::size_t> offers_in_lie(const Witness& witness, std::size_t bidder);

/// The same for all the liars.
std::vector<std::size_t> false_offers(const Witness& witness);

/// The lie as it should be: the liars' offers are its own, and all else is as in the truth.
Question consistent_lie(const Witness& witness);

}  // namespace tducb::checker
