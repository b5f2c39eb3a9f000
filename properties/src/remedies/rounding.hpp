// Telling breaches that rounding explains from those that it does not.
#pragma once

#include "remedies/narrowing.hpp"

namespace tducb::checker {

/// How a program was seen to round, where its bids were finer. A step is 0 if there is none.
struct Precision {
  Rational payment_step;
  Rational price_step;     ///< For each unit.
  bool is_single = false;  ///< Its payments are all 32-bit floats.
};

/// No bisection or solver is taken to be out by more than this for each unit.
Rational largest_solver_error();

/// Gives that of the subject, and of the other program if there is one.
using Precisions = std::function<const std::vector<Precision>&(const Setup&)>;

/// They are measured when first needed, on auctions of this complete plan. The planner must outlive
/// the result.
Precisions precisions_under(const Plan& plan, const Planner& planner);

/// What is known of how the subject rounds.
struct RoundingSigns {
  Precisions precisions;
  Rational solver_error;  ///< The largest that it showed at ordinary prices.
  Rational solver_part;   ///< That as a part of its range, up to two millionths.

  /// An absolute error looks large at tiny prices. It is rounding there if it showed at ordinary
  /// ones.
  void learn(const Report& report);
};

/// `asked` is the user's plan. A tolerance that the user gave is never raised.
std::optional<Excuse> as_rounding(const Setup& setup, const Counterexample& found,
                                  const Plan& asked, const Given& given,
                                  const RoundingSigns& signs);

}  // namespace tducb::checker
