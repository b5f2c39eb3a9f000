// Two different answers to one question come from chance, or from a memory of other questions.
#pragma once

#include "search/judging/judge.hpp"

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

/// For a question to which a used process gave `used`, and a fresh one steadily something else.
/// Throws Remembers unless that was chance. Each of `pasts` is tried as the cause.
void blame_the_past(const Setup& setup, const Question& question, const Answer& used,
                    std::span<const std::vector<Ask>> pasts, Draw& draw);

/// Whether the subject gives this answer so many more times.
bool keeps_to(const Setup& setup, const Question& question, const Answer& answer,
              std::size_t times);

/// Whether a truthful bidder fares differently in the two, as it does not if only a tie went
/// another way.
bool utilities_differ(const Setup& setup, const Question& question, const Answer& a,
                      const Answer& b);

/// False if it cannot, or if that would take too much of a time limit.
bool restart_if_quick(const Setup& setup);

/// The usual size, in stakes, of the rare and large swings that the subject has shown; at least 1.
double usual_jackpot(const Behaviour& behaviour);

/// A generated auction of a tiny stake, where a subject's absolute errors would look huge.
bool has_tiny_stake(const Setup& setup, const Allowance& allowance);

}  // namespace tducb::checker
