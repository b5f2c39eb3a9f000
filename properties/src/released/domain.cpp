#include "tducb/properties/domain.hpp"

#include <algorithm>

#include "formats/scenario.hpp"

namespace tducb::properties {
namespace {

bool is_whole(const Rational& value) { return denominator(value) == 1; }

}  // namespace

void validate(const Domain& domain) {
  if (domain.min_workers < 1 || domain.min_workers > domain.max_workers ||
      domain.max_workers > max_generated_workers) {
    throw reference::InvalidInput("the range of workers must rise, and lie within 1.." +
                                  std::to_string(max_generated_workers));
  }
  const Rational floor = domain.floor.value_or(0);
  const Auction terms{domain.demand.value_or(1), floor, domain.ceiling.value_or(abs(floor) + 1)};
  reference::validate(terms);
  if (domain.quantities != Quantities::any && !is_whole(terms.demand)) {
    throw reference::InvalidInput("whole quantities need a whole demand");
  }
  if (domain.prices == Prices::whole && !(is_whole(terms.floor) && is_whole(terms.ceiling))) {
    throw reference::InvalidInput("whole prices need a whole floor and ceiling");
  }
}

bool contains(const Domain& domain, const Auction& auction) {
  try {
    reference::validate(auction);
  } catch (const reference::InvalidInput&) {
    return false;
  }
  const auto allowed_capacity = [&](const Rational& capacity) {
    return domain.quantities == Quantities::unit ? capacity == 1 : is_whole(capacity);
  };
  const bool quantities =
      domain.quantities == Quantities::any ||
      (is_whole(auction.demand) && std::ranges::all_of(auction.capacities, allowed_capacity));
  const bool prices =
      domain.prices == Prices::any || (is_whole(auction.floor) && is_whole(auction.ceiling) &&
                                       std::ranges::all_of(auction.bids, is_whole));
  return quantities && prices && auction.bids.size() >= domain.min_workers &&
         auction.bids.size() <= domain.max_workers &&
         auction.demand == domain.demand.value_or(auction.demand) &&
         auction.ceiling == domain.ceiling.value_or(auction.ceiling) &&
         auction.floor == domain.floor.value_or(domain.ceiling ? 0 : auction.floor);
}

void validate(const Scenario& scenario) { checker::checked_history(scenario); }

}  // namespace tducb::properties
