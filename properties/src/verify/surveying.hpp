// A survey is a short search among the auctions that a narrowing leaves out. What it finds is
// either excused by that narrowing's symptom, or is a violation like any other.
#pragma once

#include "remedies/trials.hpp"
#include "verify/aiming.hpp"

namespace tducb::checker {

struct Surveyor {
  const Aiming& aiming;
  const Planner& planner;
  const Trials& trials;

  /// Surveys what a search under these excuses left out, and the suspects of the trials, for each
  /// law that it did not see broken. Adds all that they find to its report, and returns their
  /// violations.
  std::vector<const Counterexample*> add_to(Report& report, const Excuses& excuses,
                                            std::optional<double> seconds,
                                            std::uint64_t searches_before) const;
};

}  // namespace tducb::checker
