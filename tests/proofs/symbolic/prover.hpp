// Has Z3 decide a law for a clearing template, for all real inputs with a given number of workers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "proofs/symbolic/paths.hpp"
#include "tducb/properties/laws.hpp"

namespace tducb::symbolic {

inline constexpr std::array provable_laws{properties::Law::dsic, properties::Law::ir,
                                          properties::Law::feasibility};

/// One rule, on both kinds of number.
struct Clearing {
  std::function<reference::BasicOutcome<Real>(const reference::BasicAuction<Real>&)> on_symbols;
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

/// A pass means that Z3 showed the law on every path. `effort` is as for Paths.
/// Throws reference::InvalidInput if there is no worker, or the law is neither a provable one nor
/// `agreement`, which asks for the very shares and payments of the specification.
Result prove(const Clearing& clearing, properties::Law law, std::size_t workers,
             unsigned effort = 0);

}  // namespace tducb::symbolic
