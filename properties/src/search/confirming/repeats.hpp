// Asking one witness again and again, to see whether what it showed is fixed.
#pragma once

#include "search/judging/judge.hpp"

namespace tducb::checker {

struct Repeats {
  std::uint64_t count = 0;
  std::uint64_t broken = 0;             ///< Those that broke the law.
  std::optional<Counterexample> found;  ///< The first of those.
  Doubt doubt;                          ///< If the subject declined, as it may not.
  bool answers_vary = false;
  bool amount_varies = false;  ///< By more than the tolerance.
};

struct RepeatGoal {
  std::uint64_t count = 0;
  /// It ends early if that many would take longer than this at the subject's best speed. This is
  /// the one place where that speed shows in a result that had no time limit.
  double seconds = 0;
};

/// Asks until the goal is met, until more would change nothing, or until the search is stopped.
/// Throws Remembers if answers differ because of what was asked before.
Repeats repeat(const Setup& setup, const Law& law, Witness witness, const RepeatGoal& goal,
               Draw& draw);

}  // namespace tducb::checker
