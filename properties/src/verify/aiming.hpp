// A search that aims itself: it fits its options to the subject, or tries a remedy afterwards.
#pragma once

#include "remedies/narrowing.hpp"
#include "verify/verify.hpp"

namespace tducb::checker {

struct Aiming {
  /// For quick trials, in this process. They are left at rest before each search.
  Subjects subjects;
  /// Runs a complete plan. `remedy` has its options if it is one, and not the search that was asked
  /// for.
  std::function<Report(const Plan&, const Manner&, std::span<const std::string> remedy)> search;
  Given given;
  std::function<bool()> stop;
  TimeSource time = steady_seconds;
};

struct Aimed {
  Plan plan;  ///< Complete, and with its fit.
  Report report;
};

/// The plan may be incomplete. Its time limit covers all that is done. Throws
/// reference::InvalidInput if it is not valid.
Aimed aimed_search(const Plan& plan, const Aiming& aiming);

}  // namespace tducb::checker
