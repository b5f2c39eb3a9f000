// Two different answers to one question come from chance, or from a memory of other questions.
#pragma once

#include "search/judge.hpp"

namespace tducb::checker {

/// Ends the search: the answers of a subject that remembers are not comparable with each other.
struct Remembers : std::exception {
  explicit Remembers(Memory found) : memory(std::make_shared<Memory>(std::move(found))) {}

  std::shared_ptr<const Memory> memory;
};

struct Variation {
  const Question& question;
  const Answer* first = nullptr;  ///< Both null if all that is known is that an answer changed.
  const Answer* second = nullptr;
  std::size_t times_first = 1;       ///< How many times in a row the first was given.
  const Question* before = nullptr;  ///< A question that was asked in between.
};

/// Records it in the subject's behaviour, and tests whether the question before is the cause.
/// Throws Remembers if it is. A subject that only draws at random is told so with a chance below
/// 10^-7.
void note_variation(const Setup& setup, const Variation& variation, Draw& draw);

/// Asks once more in a fresh process, where a cache would be empty.
void ask_afresh(const Setup& setup, const Question& question, const Question& before, Draw& draw);

/// The usual size, in stakes, of the rare and large swings that the subject has shown; at least 1.
double usual_jackpot(const Behaviour& behaviour);

/// A generated auction of a tiny stake, where a subject's absolute errors would look huge.
bool has_tiny_stake(const Setup& setup, const Allowance& allowance);

}  // namespace tducb::checker
