#include "tducb/reference/auction.hpp"

#include <string>

#include "require.hpp"

namespace tducb::reference {

void validate(const Auction& auction) {
  require_positive("the demand", auction.demand);
  require_positive("the ceiling", auction.ceiling);
  require_not_negative("the floor", auction.floor);
  require_at_most("the floor", auction.floor, "the ceiling", auction.ceiling);
  if (auction.bids.size() != auction.capacities.size()) {
    throw InvalidInput("there are " + std::to_string(auction.bids.size()) + " bids but " +
                       std::to_string(auction.capacities.size()) + " capacities");
  }
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Rational& bid = auction.bids[worker];
    if (bid < auction.floor || auction.ceiling < bid) {
      throw InvalidInput("bids[" + std::to_string(worker) + "] is " + to_readable(bid) +
                         ", outside the range from " + to_readable(auction.floor) + " to " +
                         to_readable(auction.ceiling));
    }
    if (auction.capacities[worker].sign() < 0) {
      require_not_negative("capacities[" + std::to_string(worker) + "]",
                           auction.capacities[worker]);
    }
  }
}

Rational shortfall(const Auction& auction) {
  Rational missing = auction.demand;
  for (const Rational& capacity : auction.capacities) {
    missing -= capacity;
    if (missing.sign() <= 0) {
      return 0;
    }
  }
  return missing;
}

Rational total_cost(const Auction& auction, const Outcome& outcome) {
  Rational total;
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    if (!outcome.allocation.at(worker).is_zero()) {
      total += auction.bids[worker] * outcome.allocation[worker];
    }
  }
  return total;
}

Rational total_payment(const Outcome& outcome) {
  Rational total;
  for (const Rational& payment : outcome.payments) {
    if (!payment.is_zero()) {
      total += payment;
    }
  }
  return total;
}

Auction in_whole_tasks(Auction auction, std::uint64_t tasks) {
  require_positive("the number of tasks", tasks);
  validate(auction);
  const Rational task = auction.demand / Rational(tasks);
  for (Rational& capacity : auction.capacities) {
    capacity = round_to_multiple(capacity, task, Rounding::down);
  }
  return auction;
}

}  // namespace tducb::reference
