// What a search found, and what that comes to.
#pragma once

#include <map>

#include "search/witness.hpp"
#include "tducb/checker/plan.hpp"

namespace tducb::checker {

using properties::Failure;
using properties::UtilityPoint;

struct Counterexample {
  std::string law;
  Witness witness;
  std::optional<properties::Scenario> scenario;  ///< The jobs that lead up to the witness.

  std::string subject;
  std::uint64_t case_index = 0;  ///< Where the search found it, before shrinking.
  Rational amount;               ///< The gain, the loss or the size of the error.
  std::string explanation;
  std::optional<Answer> answer;
  std::optional<Answer> other_answer;
  std::vector<UtilityPoint> utility;  ///< For pictures only.
  std::vector<UtilityPoint> deviating_utility;
};

/// The verdict on one witness.
struct Ruling {
  Verdict verdict = Verdict::inconclusive;
  std::optional<Counterexample> counterexample;  ///< Set on a violation.
  std::string doubt;                             ///< Set when inconclusive.
};

struct LawResult {
  std::string law;
  std::uint64_t cases = 0;
  std::uint64_t checks = 0;
  std::uint64_t history_steps = 0;
  Rational largest_gain;  ///< As a fraction of the stake.
  std::optional<Counterexample> counterexample;
  std::string doubt;  ///< If not empty, why the law cannot be said to pass.
};

struct Report {
  std::vector<LawResult> laws;
  std::map<std::string, std::uint64_t> kinds;
  std::uint64_t cases = 0;
  std::uint64_t queries = 0;
  std::uint64_t declined = 0;
  std::optional<Failure> failure;
};

}  // namespace tducb::checker
