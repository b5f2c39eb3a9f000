// The theorem no_overflow rests on a list of the numbers that clearing works out, and bounds each.
// This watches every number that the C++ really works out, and holds it to the same bound.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "supply_curve.hpp"
#include "whole_units.hpp"

namespace tducb::reference {
namespace {

struct Watched {
  explicit Watched(std::int64_t number) : value(number) {
    largest = std::max(largest, std::abs(number));
  }

  friend Watched operator+(Watched a, Watched b) { return Watched(a.value + b.value); }
  friend Watched operator-(Watched a, Watched b) { return Watched(a.value - b.value); }
  friend Watched operator*(Watched a, Watched b) { return Watched(a.value * b.value); }
  friend bool operator<(Watched a, Watched b) { return a.value < b.value; }

  std::int64_t value;
  static inline std::int64_t largest = 0;
};

TEST(Overflow, TheLargestNumberOnTheCurveIsTheProvedBound) {
  constexpr std::int64_t demand = 2;
  constexpr std::int64_t ceiling = 7;
  constexpr std::int64_t amounts = max_demands * demand + 1;
  constexpr std::int64_t offers = 2 * amounts;
  for (std::int64_t code = 0; code < offers * offers * offers * offers; ++code) {
    BasicAuction<Watched> auction{Watched(demand), Watched(0), Watched(ceiling)};
    for (std::int64_t rest = code; auction.bids.size() < 4; rest /= offers) {
      auction.bids.emplace_back(rest % 2 * ceiling);
      auction.capacities.emplace_back(rest / 2 % amounts);
    }
    for (const Rule rule : all_rules) {
      clear_on_curve(auction, merit_order(auction.bids), rule);
    }
  }
  EXPECT_EQ(Watched::largest, 2 * max_demands * ceiling * demand);
}

}  // namespace
}  // namespace tducb::reference
