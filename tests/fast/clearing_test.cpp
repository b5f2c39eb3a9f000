#include "tducb/fast/clearing.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include <vector>

#include "clearing/window.hpp"
#include "fast/instruction_sets.hpp"

namespace tducb::fast {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Numbers = std::vector<double>;

struct Cleared {
  Numbers allocation;
  Numbers payments;
  Totals totals;
};

Cleared cleared(double demand, const Numbers& bids, const Numbers& capacities) {
  Cleared result{Numbers(bids.size()), Numbers(bids.size())};
  Workspace workspace;
  result.totals =
      clear({demand, 0, 100, bids, capacities}, result.allocation, result.payments, workspace);
  return result;
}

/// The message, after checking that nothing was written.
std::string refusal(const Auction& auction) {
  Numbers out(auction.bids.size(), -1);
  Workspace workspace;
  try {
    clear(auction, out, out, workspace);
  } catch (const InvalidInput& error) {
    EXPECT_THAT(out, Each(-1));
    return error.what();
  }
  return "accepted";
}

TEST(Clearing, GivesATieAtTheMarginToTheEarlierWorker) {
  const Cleared job = cleared(10, {10, 30, 30, 60}, {4, 5, 5, 5});
  EXPECT_EQ(job.allocation, (Numbers{4, 5, 1, 0}));
  EXPECT_EQ(job.payments, (Numbers{120, 180, 60, 0}));
  EXPECT_EQ(job.totals.total_cost, 220);
  EXPECT_EQ(job.totals.total_payment, 360);
}

TEST(Clearing, PaysTheCeilingWhereNobodyCanStandIn) {
  EXPECT_EQ(cleared(10, {10, 30}, {4, 5}).payments, (Numbers{400, 500}));
  EXPECT_EQ(cleared(10, {10, 30}, {4, 5}).totals.shortfall, 1);
  EXPECT_EQ(cleared(9, {10, 30}, {4, 5}).payments, (Numbers{400, 500}));
  EXPECT_EQ(cleared(9, {10, 30}, {4, 5}).totals.shortfall, 0);
  EXPECT_EQ(cleared(1, {10}, {3}).payments, Numbers{100});
}

TEST(Clearing, PaysUnitOffersTheVickreyPrice) {
  EXPECT_EQ(cleared(2, {10, 20, 30}, {1, 1, 1}).payments, (Numbers{30, 30, 0}));
}

TEST(Clearing, LeavesAllOfAJobWithoutBiddersUncovered) {
  EXPECT_EQ(cleared(2, {}, {}).totals.shortfall, 2);
}

TEST(Clearing, RefusesABadNumberInAnyLane) {
  on_every_instruction_set([] {
    for (std::size_t worker = 0; worker < 19; ++worker) {
      for (const double bad : {std::nan(""), HUGE_VAL, -HUGE_VAL, -1.0, 0x1p-201, 0x1p201}) {
        const Numbers good(19, 1);
        Numbers spoilt = good;
        spoilt[worker] = bad;
        const std::string place = " of worker " + std::to_string(worker) + " is ";
        EXPECT_THAT(refusal({1, 0, 100, spoilt, good}), HasSubstr("bid" + place));
        EXPECT_THAT(refusal({1, 0, 100, good, spoilt}), HasSubstr("capacity" + place));
      }
    }
  });
}

TEST(Clearing, NamesTheFirstBadNumberOfALargeJobWhicheverItMeetsFirst) {
  Numbers bids(many_offers + 3);
  std::iota(bids.begin(), bids.end(), 0);
  for (const std::size_t worker : {std::size_t{0}, many_offers / 2, many_offers + 2}) {
    Numbers capacities(bids.size(), 1);
    std::fill(capacities.begin() + static_cast<std::ptrdiff_t>(worker), capacities.end(), NAN);
    EXPECT_THAT(refusal({100, 0, 1e6, bids, capacities}),
                HasSubstr("capacity of worker " + std::to_string(worker) + " is "));
  }
}

TEST(Clearing, RefusesTermsThatTheTheoremsDoNotCover) {
  const Numbers five(8, 5);
  EXPECT_THAT(refusal({1, 6, 9, five, five}), HasSubstr("is 5, below the floor of 6"));
  EXPECT_THAT(refusal({1, 0, 4, five, five}), HasSubstr("is 5, above the ceiling of 4"));
  EXPECT_THAT(refusal({0, 0, 9, five, five}), HasSubstr("demand is 0, but must be positive"));
  EXPECT_THAT(refusal({1, 0, 0, five, five}), HasSubstr("ceiling is 0, but must be positive"));
  EXPECT_THAT(refusal({1, -1, 9, five, five}), HasSubstr("floor is -1, which is negative"));
  EXPECT_THAT(refusal({1, 10, 9, {}, {}}), HasSubstr("floor is 10, above the ceiling"));
  EXPECT_THAT(refusal({1, 0, HUGE_VAL, five, five}), HasSubstr("not a finite number"));
  EXPECT_THAT(refusal({1, 0, 9, five, {}}), HasSubstr("8 bids but 0 capacities"));
}

TEST(Clearing, RefusesOutputOfTheWrongLength) {
  Numbers two(2, 1);
  Numbers one(1);
  Workspace workspace;
  const Auction auction{1, 0, 9, two, two};
  EXPECT_THAT([&] { clear(auction, one, two, workspace); },
              ThrowsMessage<InvalidInput>(HasSubstr("1 places for shares")));
  EXPECT_THAT([&] { clear(auction, two, one, workspace); },
              ThrowsMessage<InvalidInput>(HasSubstr("1 places for payments")));
}

}  // namespace
}  // namespace tducb::fast
