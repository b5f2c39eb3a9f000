// Decides the laws for all prices, one setting of the other terms after another.
#pragma once

#include "proof/solver.hpp"
#include "search/auction_part.hpp"

namespace tducb::checker {

/// Sorting eight bids already has more paths than are followed, but not every rule sorts.
inline constexpr std::size_t most_proved_bidders = 12;

struct ProofWatchers {
  std::function<void(std::size_t bidders, std::uint64_t paths)> progress;
  symbolic::Transcript transcript;
};

/// Adds a proof to the report of a search under this complete plan, and a counterexample if that
/// refutes it. `auctions` gives the user's own, if the plan has any.
void add_proof(Report& report, const Plan& plan, const Subjects& subjects, const Source& auctions,
               Clock& clock, const ProofWatchers& watchers);

/// Those of a complete plan's laws that a proof decides.
std::vector<std::string> laws_to_prove(const Plan& plan, const Subjects& subjects);

}  // namespace tducb::checker
