// The kinds of lie beyond one price. Each has a generator of candidates, and a test of whether a
// given lie is of its kind. A candidate that is not valid, or breaks the plan, is simply dropped.
#pragma once

#include "search/asking/case.hpp"

namespace tducb::checker {

/// The prices of all a bidder's offers move at once: scaled, flattened, swapped, and to rivals'.
std::vector<Witness> several_prices(const Case& examined, std::size_t bidder);
/// Whether every liar makes its true offers, at any prices.
bool changes_only_prices(const Market& market, const Witness& witness);

/// Two or three bidders change their prices.
std::vector<Witness> coalitions(const Case& examined);
bool is_coalition(const Market& market, const Witness& witness);

/// Less of an offer, none of it, or another bundle, at the true price.
std::vector<Witness> withheld_offers(const Case& examined, std::size_t bidder);
bool is_withholding(const Market& market, const Witness& witness);

/// One bidder appears as two or three.
std::vector<Witness> other_names(const Case& examined, std::size_t bidder);
bool uses_false_names(const Market& market, const Witness& witness);

/// In a run: a false bid in every job, in one, or for a stretch.
std::vector<Witness> lies_over_jobs(const Case& examined, std::size_t worker);
/// In a run that is cut short: a false bid in its last job alone.
std::vector<Witness> lies_in_one_job(const Case& examined, std::size_t worker);
bool is_lie_over_jobs(const Market& market, const Witness& witness);

// For writing generators.

/// Puts a bidder's offers in order again, best price first.
void sort_offers(const Market& market, Question& question, std::size_t bidder);

/// A price worth trying: an end of the range, at or beside a rival's, or anywhere.
Rational some_price(const Case& examined);

/// Within the range, and whole if the plan says so.
Rational as_price(const Case& examined, const Rational& near);

}  // namespace tducb::checker
