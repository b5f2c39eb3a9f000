// The flawed copies of clearing.hpp that mutants.cmake writes.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "mutants/ForgetsEarlierSpares.inc"
#include "mutants/IgnoresCapacity.inc"
#include "mutants/PaysTheFloor.inc"
#include "mutants/PricesOwnSpare.inc"
#include "mutants/Unchanged.inc"
#include "proofs/symbolic/prover.hpp"

namespace tducb::testing {

template <class Copy>
symbolic::Clearing clearing_of() {
  const auto clear = [](const auto& auction) { return Copy().td_ucb(auction); };
  return {clear, clear};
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
          {"IgnoresCapacity", clearing_of<reference::IgnoresCapacity>(), feasibility, 1}};
}

}  // namespace tducb::testing
