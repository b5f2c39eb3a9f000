// The flawed copies of clearing.hpp and supply_curve.hpp that mutants.cmake writes.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "mutants/ForgetsEarlierSpares.inc"
#include "mutants/ForgetsEarlierSteps.inc"
#include "mutants/IgnoresCapacity.inc"
#include "mutants/KeepsOwnSpare.inc"
#include "mutants/PaysTheFloor.inc"
#include "mutants/PricesOwnSpare.inc"
#include "mutants/StopsAtTheLargestShare.inc"
#include "mutants/StopsAtTheMarginalCapacity.inc"
#include "mutants/TakesTheFirstWinner.inc"
#include "mutants/Unchanged.inc"
#include "mutants/UnchangedCurve.inc"
#include "proofs/symbolic/prover.hpp"

namespace tducb::testing {

template <class Copy>
symbolic::Clearing clearing_of() {
  const auto clear = [](const auto& auction) { return Copy().td_ucb(auction); };
  return {clear, clear};
}

template <class Copy>
symbolic::Clearing curve_of() {
  const auto clear = [](const auto& auction) {
    return Copy().clear_on_curve(auction, reference::merit_order(auction.bids),
                                 reference::Rule::td_ucb);
  };
  return {clear, clear};
}

/// The copy with no flaw, of the header whose mutants break `law`.
inline symbolic::Clearing unchanged(properties::Law law) {
  return law == properties::Law::agreement ? curve_of<reference::UnchangedCurve>()
                                           : clearing_of<reference::Unchanged>();
}

struct Mutant {
  std::string_view name;
  symbolic::Clearing clearing;
  properties::Law broken_law;
  std::size_t workers;  ///< The fewest that can break it.
};

inline std::vector<Mutant> mutants() {
  using enum properties::Law;
  return {{"PricesOwnSpare", clearing_of<reference::PricesOwnSpare>(), dsic, 1},
          {"PaysTheFloor", clearing_of<reference::PaysTheFloor>(), ir, 1},
          {"ForgetsEarlierSpares", clearing_of<reference::ForgetsEarlierSpares>(), dsic, 3},
          {"IgnoresCapacity", clearing_of<reference::IgnoresCapacity>(), feasibility, 1},
          {"KeepsOwnSpare", curve_of<reference::KeepsOwnSpare>(), agreement, 1},
          {"StopsAtTheLargestShare", curve_of<reference::StopsAtTheLargestShare>(), agreement, 2},
          {"StopsAtTheMarginalCapacity", curve_of<reference::StopsAtTheMarginalCapacity>(),
           agreement, 4},
          {"ForgetsEarlierSteps", curve_of<reference::ForgetsEarlierSteps>(), agreement, 2},
          {"TakesTheFirstWinner", curve_of<reference::TakesTheFirstWinner>(), agreement, 2}};
}

}  // namespace tducb::testing
