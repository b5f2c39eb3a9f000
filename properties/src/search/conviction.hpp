// From a suspect witness to a counterexample: confirmed, shrunk, confirmed again and drawn.
#pragma once

#include <functional>

#include "tducb/properties/counterexample.hpp"
#include "tducb/properties/domain.hpp"

namespace tducb::properties {

/// Asks often enough that a subject which answers at random is not taken for a flawed one.
Replay confirm(Law law, Subject& subject, const Witness& witness);

/// The simplest confirmed counterexample that a bounded search reaches from a confirmed one.
Counterexample simplest(Counterexample confirmed, Subject& subject, const Domain& domain,
                        const std::function<bool()>& stop);

/// Adds the curve of the worker's utility against its bid, if there is a worker.
void draw_utility(Counterexample& found, Subject& subject, Prices prices,
                  const std::function<bool()>& stop);

}  // namespace tducb::properties
