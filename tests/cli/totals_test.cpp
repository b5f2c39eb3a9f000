#include "commands/clear/totals.hpp"

#include <gtest/gtest.h>

#include "tducb/reference/auction.hpp"

namespace tducb::cli {
namespace {

TEST(Totals, AreTheReferencesAsDenominatorsPileUp) {
  reference::Auction auction;
  reference::Outcome outcome;
  for (int worker = 0; worker < 200; ++worker) {
    EXPECT_EQ(sum_of_products(auction.bids, outcome.allocation), total_cost(auction, outcome));
    EXPECT_EQ(sum_of(outcome.payments), total_payment(outcome));
    auction.bids.push_back(reference::fraction(worker % 13, 1 + worker % 100));
    outcome.allocation.push_back(reference::fraction(worker % 7, 1 + worker));
    outcome.payments.push_back(reference::fraction(worker % 5, 200 - worker));
  }
}

}  // namespace
}  // namespace tducb::cli
