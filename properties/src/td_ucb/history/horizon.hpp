// `horizon-dsic`: whether a lie pays over many jobs, by changing what is learnt.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "search/draw.hpp"
#include "tducb/properties/counterexample.hpp"

namespace tducb::properties {

using checker::Draw;

/// Two or three steady workers, none of whom may take a whole job until it has been learnt about,
/// and who are quick enough for that to happen within `jobs`. The learner has its full radius.
Scenario random_population(Draw& draw, reference::LearnerKind learner, std::uint64_t jobs);

struct HorizonSearch {
  std::uint64_t checks = 0;         ///< Deviations tried.
  Rational largest_gain;            ///< In doubles; a fraction of jobs times ceiling times demand.
  std::optional<Scenario> suspect;  ///< With the deviation that gained most, beyond rounding.
};

/// Tries, with the fast engine and for each worker, a bid in every gap between the costs: in all
/// jobs, in one job, and for a while before the truth. The costs must be constant.
HorizonSearch search_deviations(const Scenario& population, const std::function<bool()>& stop);

/// A simpler scenario in which the fast engine still sees a gain.
Scenario shrink_deviation(const Scenario& suspect, const std::function<bool()>& stop);

/// Runs the scenario with and without its deviation on the exact engine. Inconclusive if stopped.
Replay judge_deviation(const Scenario& scenario, const std::function<bool()>& stop);

}  // namespace tducb::properties
