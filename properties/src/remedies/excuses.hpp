// The one place that decides whether a breach is overlooked. It keeps four rules.
//
// 1. An excuse needs its symptom, and covers only that. Only rounding, or numbers beyond any real
//    market, can excuse a loss or a gain on an outcome that could happen.
// 2. An excuse never leaves a law with nothing to check.
// 3. Rounding is small beside the money in the witness itself.
// 4. What was excused is kept, and shown.
#pragma once

#include "remedies/rounding.hpp"

namespace tducb::checker {

/// Whether the auction is beyond any real market, in a way that the user's plan did not ask for.
bool is_vast(const Plan& asked, const Question& question);

/// What must be as it would be in the auction that a subject took this one for.
enum class Compared { shares, shares_and_payments };

/// Whether the symptoms of these narrowings explain the subject's answer. It may be asked again.
bool is_misread(const Setup& setup, const Narrowings& chosen, const Question& question,
                const Answer& answer, Compared compared);

struct Excuses {
  Plan asked;
  Given given;
  Narrowings chosen;
  RoundingSigns rounding;
  bool other_reads_quantities = false;  ///< The program of --against does, unlike the subject.

  std::optional<Excuse> operator()(const Setup& setup, const Counterexample& found) const;
};

}  // namespace tducb::checker
