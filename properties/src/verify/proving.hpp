// A search, and then the proof that its plan asks for.
#pragma once

#include "proof/prove.hpp"
#include "verify/aiming.hpp"

namespace tducb::checker {

/// As aimed_search(). With Plan::prove, the search gets half of a time limit, and the proof the
/// rest.
Aimed search_and_prove(const Plan& plan, const Aiming& aiming, const ProofWatchers& watchers = {});

}  // namespace tducb::checker
