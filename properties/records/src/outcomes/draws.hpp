// What a program that draws lots between equal bids has been seen to give in one auction.
#pragma once

#include <set>

#include "outcomes/leeway.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::checker {

class Draws {
 public:
  /// Both must outlive it. Answers have the places of the question.
  Draws(const Question& question, const Leeway& leeway);

  void add(const Answer& answer);

  /// The same draw, with offers that are alike in each other's places, as near to `wanted` as can
  /// be.
  [[nodiscard]] Answer aligned(const Answer& answer, const Answer& wanted) const;

  /// Whether so many draws were new that more would still bring others.
  [[nodiscard]] bool are_endless() const { return 4 * allocations_.size() > count_; }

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
  std::vector<std::set<Rational>> seen_;  // By the place of a figure.
  std::set<std::vector<Rational>> allocations_;
  std::size_t count_ = 0;
};

}  // namespace tducb::checker
