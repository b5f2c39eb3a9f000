// The search for a profitable misreport: one worker's bid moves over the whole range.
#pragma once

#include <functional>
#include <vector>

#include "search/law.hpp"

namespace tducb::checker {

using properties::Probe;

struct Sweep {
  const Question& truth;
  std::size_t offer;
  std::vector<Probe> probes;       ///< By rising bid.
  std::vector<Rational> declined;  ///< Bids at which the subject gave no outcome.

  /// The truth, with the offer at this price.
  [[nodiscard]] Question at(const Rational& bid) const;
  /// The witness that takes one probe's bid for the truth, and another's for the lie.
  [[nodiscard]] Witness witness(const properties::ProbePair& pair) const;
};

/// Probes the worker's own bid, the floor, the ceiling, each rival's bid, just above and below it,
/// the midpoints, and random bids. That is every outcome of a rule that goes by rank alone.
///
/// Of any other subject nothing is assumed: wherever two neighbouring probes differ, the step
/// between them is searched for. In return its probes are limited, the more so the more workers.
/// `stop` ends the sweep early, with what it has.
Sweep sweep(const Setup& setup, const Question& truth, std::size_t offer, Draw& draw,
            const std::function<bool()>& stop);

/// The liar's bid and outcome, in the truth and in the lie.
std::pair<Probe, Probe> probes_in(const Answered& seen);

bool is_one_price_lie(const Market& market, const Witness& witness);

}  // namespace tducb::checker
