// One judge for every law of incentives: ask twice, and compare true utilities.
#pragma once

#include "search/asking/case.hpp"

namespace tducb::checker {

/// What the liars gain in all.
Measure total_gain(const Answered& seen);

/// What the liar who gains least gains.
Measure least_gain(const Answered& seen);

/// The most that rounding may let one bidder gain, who holds up to `held` on that many offers.
Rational allowed_gain(const Allowance& allowance, const Rational& held, std::size_t offers);

/// For Law::on_case: tries one kind of lie for each of the first few bidders that the case chose.
template <std::vector<Witness> (*lies_of)(const Case&, std::size_t bidder)>
void for_chosen(Case& examined, const Law& law) {
  const std::size_t most =
      examined.truth.bids.size() > tuning::offers_for_one_liar ? 1 : tuning::most_liars;
  for (std::size_t place = 0; place < std::min(examined.chosen().size(), most); ++place) {
    examined.try_lies(law, lies_of(examined, examined.chosen()[place]));
  }
}

// For Law::unfit.

std::string needs_own_quantities(const Market& market, const Plan& plan);
std::string needs_one_auction(const Market& market, const Plan& plan);
std::string needs_rounds(const Market& market, const Plan& plan);

}  // namespace tducb::checker
