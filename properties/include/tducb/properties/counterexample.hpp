// A violation that a person can check by hand, and a program can check again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tducb/properties/scenario.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::properties {

/// What to ask a subject. The auction's bids are the true costs.
struct Witness {
  Auction auction;
  std::optional<std::size_t> worker;  ///< Counted from 0; explanations count from 1.
  std::optional<Rational> misreport;  ///< For `dsic` and `monotonicity`: the worker's other bid.
};

struct UtilityPoint {
  double x = 0;
  double y = 0;
};

struct Counterexample {
  Law law = Law::dsic;
  Witness witness;  ///< With a scenario: the job that broke the law, or for a horizon the first.
  std::optional<Scenario> scenario;

  std::string subject;           ///< The name in its traits.
  std::uint64_t case_index = 0;  ///< Where the search found it, before shrinking.
  Rational amount;               ///< The gain, the loss or the size of the error.
  std::string explanation;
  std::optional<Outcome> outcome;
  std::optional<Outcome> misreport_outcome;
  /// For pictures only. The worker's utility against its bid; or for a horizon, its total utility
  /// against the job number, when truthful.
  std::vector<UtilityPoint> utility;
  std::vector<UtilityPoint> deviating_utility;  ///< For a horizon: the same when it lies.
};

struct Replay {
  Verdict verdict = Verdict::inconclusive;
  std::optional<Counterexample> counterexample;  ///< Set on a violation, from the new answers.
  std::string doubt;                             ///< Set when inconclusive.
};

/// Puts the law, witness and scenario of `saved` to a subject; its other fields are not trusted.
/// Numbers that the subject cannot be given are rounded first. Throws reference::InvalidInput if
/// they are not valid, and SubjectFailure if the subject fails. `stop` can cut a long scenario
/// short.
Replay replay(
    const Counterexample& saved, Subject& subject,
    const std::function<bool()>& stop = [] { return false; });

}  // namespace tducb::properties
