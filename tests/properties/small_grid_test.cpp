// Every auction of up to four workers on a small grid, on both engines, with no tolerance.
#include <gtest/gtest.h>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {
namespace {

constexpr std::size_t levels = 3;
const std::vector<Rational> bid_levels{1, 2, 4};
const std::vector<Rational> capacity_levels{0, 1, 3};

/// The `code`-th list of `workers` values, read as digits.
std::vector<Rational> profile(const std::vector<Rational>& values, std::size_t code,
                              std::size_t workers) {
  std::vector<Rational> list;
  for (; list.size() < workers; code /= levels) {
    list.push_back(values[code % levels]);
  }
  return list;
}

void check_every_bid_profile(Auction auction, std::size_t profiles, Subject& fast) {
  const std::size_t workers = auction.capacities.size();
  std::vector<Outcome> outcomes;
  for (std::size_t code = 0; code < profiles; ++code) {
    auction.bids = profile(bid_levels, code, workers);
    const Outcome& outcome = outcomes.emplace_back(reference::clear(auction));
    ASSERT_TRUE(check_feasibility(auction, outcome, {}).empty());
    ASSERT_TRUE(check_ir(auction, outcome, {}).empty());
    ASSERT_TRUE(check_optimality(auction, outcome, {}).empty());
    ASSERT_TRUE(reference::clear_quickly(auction) == outcome);
    ASSERT_TRUE(fast.answer(auction).outcome == outcome);
  }
  for (std::size_t worker = 0, stride = 1; worker < workers; ++worker, stride *= levels) {
    for (std::size_t code = 0; code < profiles; ++code) {
      if (code / stride % levels != 0) {
        continue;
      }
      std::vector<Probe> probes;
      for (std::size_t level = 0; level < levels; ++level) {
        const Outcome& outcome = outcomes[code + level * stride];
        probes.push_back({bid_levels[level], outcome.allocation[worker], outcome.payments[worker]});
      }
      ASSERT_FALSE(best_misreport(probes));
      ASSERT_FALSE(largest_rise(probes));
    }
  }
}

TEST(SmallGrid, EveryLawHoldsOnEveryAuction) {
  const std::unique_ptr<Subject> fast = fast_engine();
  for (std::size_t workers = 1, profiles = levels; workers <= 4; ++workers, profiles *= levels) {
    for (std::size_t code = 0; code < profiles; ++code) {
      for (const int demand : {1, 2, 3, 4, 7}) {
        const Auction auction{demand, 1, 4, {}, profile(capacity_levels, code, workers)};
        ASSERT_NO_FATAL_FAILURE(check_every_bid_profile(auction, profiles, *fast))
            << workers << " workers, capacities " << code << ", demand " << demand;
      }
    }
  }
}

}  // namespace
}  // namespace tducb::properties
