// One run of a subject on prices that remember how they were computed.
#pragma once

#include <functional>
#include <set>

#include "questions/question.hpp"
#include "symbols/formula.hpp"
#include "tducb/checker/symbol.hpp"

namespace tducb::checker::symbolic {

/// What the subject does at all the prices for which its comparisons come out the same.
struct Path {
  Formula condition;
  std::vector<Expression> allocation;  ///< All zero if it declines, and empty after a lapse.
  std::vector<Expression> payments;
  bool declines = false;
  bool lapses = false;  ///< It fails or skips.
};

/// Gathers the condition of the path on which one point lies.
class Recorder {
 public:
  explicit Recorder(Point point) : point_(std::move(point)) {}

  /// Whether the relation holds at the point. That answer becomes part of the condition.
  bool decide(const Expression& left, Relation relation, const Expression& right);

  /// Throws std::overflow_error if the divisor is zero, as a Rational does.
  Expression quotient(const Expression& dividend, const Expression& divisor);

  [[nodiscard]] Formula condition() const { return Formula::all(facts_); }

 private:
  Point point_;
  std::vector<Formula> facts_;
  std::set<std::string> known_;
};

/// Runs C++ code at one point, with a symbol for each of its unknowns. Throws Undecided.
Path trace(const std::function<SymbolReply(std::vector<Symbol>)>& code, Point point,
           std::size_t offers);

using SymbolicMechanism = std::function<SymbolReply(const SymbolRequest&)>;

/// The same for a mechanism, with the question's bids as the only unknowns.
Path trace(const SymbolicMechanism& mechanism, const Question& question);

}  // namespace tducb::checker::symbolic
