// The laws of one job, each written once and judged in exact arithmetic.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "tducb/reference/rule.hpp"

namespace tducb::properties {

using reference::Auction;
using reference::Outcome;
using reference::Rational;

enum class Law {
  dsic,
  ir,
  feasibility,
  monotonicity,
  optimality,
  agreement,
  learner_agreement,
  pessimism,
  horizon_dsic,
};

inline constexpr std::array job_laws{Law::dsic,         Law::ir,         Law::feasibility,
                                     Law::monotonicity, Law::optimality, Law::agreement};

/// These need a subject that learns.
inline constexpr std::array learning_laws{Law::learner_agreement, Law::pessimism,
                                          Law::horizon_dsic};

/// As on the command line: "dsic", "horizon-dsic".
std::string_view name(Law law);
std::optional<Law> law_named(std::string_view text);

/// What the law says, in one sentence.
std::string_view statement(Law law);

enum class Verdict { pass, violation, inconclusive };

std::string_view name(Verdict verdict);

/// How far a value may miss before a law is broken. Every bound is inclusive.
struct Tolerance {
  Rational overflow;  ///< A share below zero or above its capacity.
  Rational share;     ///< Any other error in a share, or in the sum of shares.
  Rational loss;      ///< A truthful worker's utility below zero.
  Rational money;     ///< An error in a payment, a utility or the total cost.
  Rational gain;      ///< What a lie earns.

  bool operator==(const Tolerance&) const = default;
};

/// The same bound on everything.
Tolerance uniform_tolerance(const Rational& bound);

/// The laws take absolute bounds. This makes them from fractions of the demand (for shares) and of
/// ceiling times demand (for money).
Tolerance scaled(const Tolerance& relative, const Auction& auction);

enum class Quantity { share, total_share, payment, utility, total_cost };

/// One value that breaks a law.
struct Breach {
  Quantity quantity;
  std::optional<std::size_t> worker;  ///< None for a total.
  Rational actual;
  Rational expected;  ///< The value, or the bound, that it should have met.
};

// Laws of one outcome. The auction must be valid, and the outcome must have one share and one
// payment for each worker; otherwise they throw reference::InvalidInput.

std::vector<Breach> check_feasibility(const Auction& auction, const Outcome& outcome,
                                      const Tolerance& tolerance);

/// Takes the bids for the true costs.
std::vector<Breach> check_ir(const Auction& auction, const Outcome& outcome,
                             const Tolerance& tolerance);

/// The least cost comes from the dual of the linear program, and not from the reference.
std::vector<Breach> check_optimality(const Auction& auction, const Outcome& outcome,
                                     const Tolerance& tolerance);

enum class Matching {
  utilities,  ///< Total cost and each utility, so that any way of breaking ties passes.
  outcomes,   ///< The very same winners, and each share and payment.
};

std::vector<Breach> check_agreement(const Auction& auction, const Outcome& outcome,
                                    const Outcome& expected, Matching matching,
                                    const Tolerance& tolerance);

// Laws of one worker's outcomes, as its bid varies and all else stays.

struct Probe {
  Rational bid;
  Rational share;
  Rational payment;
};

/// Places in a list of probes, and how much better the second does than the first.
struct ProbePair {
  std::size_t from = 0;
  std::size_t to = 0;
  Rational excess;
};

/// `dsic`: the largest gain over all k(k-1) pairs of a true cost (`from`) and another bid (`to`).
/// The bids must rise strictly. Nothing if no lie gains.
std::optional<ProbePair> best_misreport(std::span<const Probe> probes);

/// `monotonicity`: the most that a share grows from one bid to a higher one. The bids must rise
/// strictly. Nothing if it never grows.
std::optional<ProbePair> largest_rise(std::span<const Probe> probes);

}  // namespace tducb::properties
