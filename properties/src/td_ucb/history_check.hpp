// The laws along one history. It is played once, like any other run. The laws of one job are
// checked at each step, while other bids can still be tried in it, and the laws of learning at the
// end.
#pragma once

#include "search/judging/judge.hpp"
#include "td_ucb/job_subject.hpp"

namespace tducb::checker {

struct HistoryFindings {
  struct OfLaw {
    std::uint64_t checks = 0;
    std::uint64_t jobs = 0;
    Rational largest_gain;
    /// The first, with the history cut off after its job.
    std::optional<Counterexample> violation;
  };

  std::map<std::string_view, OfLaw> laws;
};

/// Whether a history checks this law.
bool applies_to_histories(const Law& law);

/// The result depends on the history alone, unless the clock cuts it short.
HistoryFindings check_history(JobSubject& subject, const Question& history,
                              std::span<const Law* const> laws, Clock& clock);

}  // namespace tducb::checker
