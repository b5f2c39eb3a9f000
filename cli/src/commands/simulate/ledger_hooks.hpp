// Writes a simulated run to a ledger as it goes.
#pragma once

#include <span>
#include <string>

#include "ledger/writer.hpp"
#include "tducb/properties/simulation.hpp"

namespace tducb::cli {

/// Hooks for either engine. They keep references to all three arguments.
properties::ExperimentHooks ledger_hooks(LedgerWriter& ledger,
                                         const properties::Experiment& experiment,
                                         std::span<const std::string> names);

}  // namespace tducb::cli
