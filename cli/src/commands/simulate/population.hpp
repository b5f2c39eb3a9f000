// The workers of a simulation: the paper's, or those of a file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"
#include "options/arguments.hpp"
#include "tducb/properties/simulation.hpp"

namespace tducb::cli {

/// In the natural order of the names, which gives each worker the id that a ledger's reader will.
struct Population {
  std::vector<std::string> names;
  std::vector<properties::SimulatedWorker> workers;
  std::vector<Fingerprint> files;  ///< None for the paper's.
};

/// Why `value` is too large or too small to simulate, if it is. Draws and results are doubles on
/// either engine.
std::optional<std::string> beyond_doubles(const reference::Rational& value);

/// Throws Error unless every cost and mean is within its range in `terms`.
Population read_population(const Arguments& arguments, const reference::Terms& terms,
                           std::uint64_t seed);

}  // namespace tducb::cli
