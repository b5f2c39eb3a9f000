// A law is a claim about a subject. Each is one file in laws/, and one line in its table.
#pragma once

#include "search/market.hpp"
#include "search/witness.hpp"

namespace tducb::checker {

class Case;
struct Sweep;

/// Who is being checked, and where.
struct Setup {
  const Market& market;
  const Plan& plan;
  Subject& subject;
};

/// A subject's tolerance in one auction, in absolute terms.
struct Allowance : Tolerance {
  Allowance(const Traits& traits, const Question& question);

  Rational quantity;  ///< What errors in shares are fractions of.
  Rational stake;     ///< What errors in money are fractions of.
};

/// A witness, with what the subject said to it.
struct Answered {
  const Setup& setup;
  const Witness& witness;
  const Allowance& allowance;
  const Answer& answer;
  const Answer* other = nullptr;  ///< To the lie.
};

/// How far a law is from being broken, or by how much it is.
struct Measure {
  Rational amount;
  Rational allowed;
  Focus focus;
  std::function<std::string()> explain;

  [[nodiscard]] bool breaks() const { return amount > allowed; }
};

struct Law {
  std::string_view name;
  std::string_view statement;
  bool counts_money = true;     ///< Else its amounts are shares.
  bool is_gain = false;         ///< Its amount is what a lie earns.
  bool judges_refusal = false;  ///< Whether a forbidden refusal breaks it, or leaves it unchecked.

  /// How it looks for suspects: in a case's first answer, and in each sweep of a price.
  void (*on_case)(Case&, const Law&) = nullptr;
  void (*on_sweep)(Case&, const Law&, const Sweep&) = nullptr;

  /// The judgement of one witness. Finding, confirming, shrinking and replaying all come here.
  Measure (*measure)(const Answered&) = nullptr;

  /// Whether the witness's lie is of the kind that the law speaks of. Null if it has no lie.
  bool (*is_lie)(const Market&, const Witness&) = nullptr;
};

}  // namespace tducb::checker
