// Has the checker's prover decide a law for a clearing template. Here the demand, the range and the
// capacities are unknown as well as the bids, and there is no tolerance.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "proof/solver.hpp"
#include "tducb/checker/symbol.hpp"
#include "tducb/properties/laws.hpp"

namespace tducb::symbolic {

using checker::Symbol;

inline constexpr std::array provable_laws{properties::Law::dsic, properties::Law::ir,
                                          properties::Law::feasibility};

/// One rule, on both kinds of number.
struct Clearing {
  std::function<reference::BasicOutcome<Symbol>(const reference::BasicAuction<Symbol>&)> on_symbols;
  std::function<reference::Outcome(const reference::Auction&)> on_rationals;
  reference::Rule rule = reference::Rule::td_ucb;  ///< The specification, for `agreement`.
};

/// The reference's own template, and reference::clear() to confirm counterexamples.
Clearing shipped(reference::Rule rule);

/// The template behind reference::clear_quickly(), and that function to confirm counterexamples.
Clearing shipped_on_curve(reference::Rule rule);

struct Lie {
  std::size_t worker = 0;
  reference::Rational bid;
};

struct Counterexample {
  reference::Auction auction;  ///< The bids are the true costs.
  std::optional<Lie> lie;      ///< For `dsic`.
};

struct Result {
  properties::Verdict verdict = properties::Verdict::inconclusive;
  std::uint64_t paths = 0;
  std::optional<Counterexample> counterexample;  ///< Of a violation, confirmed on rationals.
  std::string explanation;
};

/// A result for each law. A pass means that Z3 showed it on every path, each within `steps`.
/// Throws reference::InvalidInput if there is no worker, or a law is neither a provable one nor
/// `agreement`, which asks for the very shares and payments of the specification.
std::vector<Result> prove(const Clearing& clearing, std::span<const properties::Law> laws,
                          std::size_t workers,
                          std::uint64_t steps = checker::symbolic::most_solver_steps);

inline Result prove(const Clearing& clearing, properties::Law law, std::size_t workers) {
  return prove(clearing, {&law, 1}, workers).front();
}

}  // namespace tducb::symbolic
