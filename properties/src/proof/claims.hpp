// The laws, as the solver is given them. Each says at which prices it is broken.
//
// No claim allows more than its Law::measure does. So a claim that has no breach proves its law,
// and a breach still has to be confirmed by the law itself.
#pragma once

#include "search/interfaces/market.hpp"
#include "symbols/path.hpp"

namespace tducb::checker::symbolic {

/// All that a subject does on one setting of the terms, whatever the bids.
///
/// With n offers, the unknowns are the n true prices, the n prices of a lie, and two amounts that
/// are compared. Any later ones stand for terms.
struct Explored {
  const Market& market;
  const Question& terms;
  const Allowance& allowance;
  std::span<const Path> paths;   ///< Those on which it answers.
  std::span<const Path> others;  ///< Those of the other program, or of the reference.
  bool has_against = false;
  /// `feasibility` reads these two in place of the terms' own, so they may be unknowns too.
  std::vector<Expression> capacities{terms.capacities.begin(), terms.capacities.end()};
  Expression demand = terms.demand.value_or(0);
};

struct Breach {
  Formula formula;
  std::optional<std::size_t> liar;
};

struct Claim {
  std::string_view law;
  /// The law holds just when none of these has a solution.
  std::vector<Breach> (*breaches)(const Explored&);
};

/// The path as it is when the liar's offers are the prices of a lie. It has only the liar's award.
Path as_lie(const Path& path, const Question& terms, std::size_t liar);

/// Where the liar does better on one of `lies` than on one of the paths. For `dsic`, the lies are
/// all of those same paths.
Breach gain_of(const Explored& seen, std::size_t liar, std::span<const Path> lies);

/// Null for a law that can only be searched.
const Claim* claim_of(std::string_view law);

std::vector<std::string> provable_laws();

}  // namespace tducb::checker::symbolic
