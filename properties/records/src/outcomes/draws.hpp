// What a program that draws lots between equal bids has been seen to give in one auction.
#pragma once

#include "outcomes/leeway.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::checker {

class Draws {
 public:
  /// Both must outlive it. Answers have the places of the question.
  Draws(const Question& question, const Leeway& leeway);

  void add(const Answer& answer);

  /// Whether the total that was traded, each offer's share, and its price when it wins or its
  /// payment when it loses, all lie within what the draws gave. A large tie has too many orders to
  /// wait for the very one.
  [[nodiscard]] bool span(const Answer& answer) const;

 private:
  /// `place` is 0 for the total, and then goes by threes: an offer's share, price and losing
  /// payment.
  struct Figure {
    std::size_t place;
    Rational value;
    Rational noise;
  };

  [[nodiscard]] std::vector<Figure> figures_of(const Answer& answer) const;

  const Question& question_;
  const Leeway& leeway_;
  /// For each offer, the first that is like it in every column. Those share their draws.
  std::vector<std::size_t> first_alike_;
  std::vector<std::optional<Range<Rational>>> seen_;
};

}  // namespace tducb::checker
