// The theorems of RegretTheorems.v, as properties of the C++ that runs by default.
#include <gtest/gtest.h>

#include <algorithm>

#include "tducb/properties/generators.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::properties {
namespace {

/// One job cleared on learnt capacities, beside the optimum. The names are those of RegretLaws.v.
struct Comparison {
  Rational separation;
  Rational deficit;
  Rational regret;
  Rational range_of_bids;
  bool keeps_the_winners = true;
  bool adds_a_winner = false;
  bool a_loser_has_room = false;
};

/// The cost of the work, with any shortfall priced at the ceiling.
Rational social_cost(const Auction& auction, const std::vector<Rational>& shares) {
  Rational cost = auction.ceiling * auction.demand;
  for (std::size_t worker = 0; worker < shares.size(); ++worker) {
    cost -= (auction.ceiling - auction.bids[worker]) * shares[worker];
  }
  return cost;
}

Comparison compare_with_optimum(const Auction& truth, const Auction& learnt) {
  const std::vector<Rational> optimal = reference::clear_quickly(truth).allocation;
  const std::vector<Rational> shares = reference::clear_quickly(learnt).allocation;
  Comparison found{.regret = social_cost(truth, shares) - social_cost(truth, optimal),
                   .range_of_bids = truth.ceiling - truth.floor};
  for (std::size_t worker = 0; worker < shares.size(); ++worker) {
    if (optimal[worker] > 0) {
      found.separation += truth.capacities[worker] - optimal[worker];
      found.deficit += truth.capacities[worker] - learnt.capacities[worker];
      found.keeps_the_winners &= shares[worker] > 0;
    } else {
      found.adds_a_winner |= shares[worker] > 0;
      found.a_loser_has_room |= learnt.capacities[worker] > 0;
    }
  }
  return found;
}

/// Takes `scale` times each worker's cut off its capacity.
Auction with_cuts(Auction auction, const std::vector<Rational>& cuts, const Rational& scale) {
  for (std::size_t worker = 0; worker < cuts.size(); ++worker) {
    auction.capacities[worker] -= scale * cuts[worker];
  }
  return auction;
}

/// Each capacity loses up to `most_eighths` eighths. Where that leaves a deficit above the
/// separation, the cuts are also scaled down to meet it exactly, and to pass it barely.
std::vector<Comparison> comparisons(std::uint64_t most_eighths) {
  std::vector<Comparison> found;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Auction truth = auctions({.max_workers = 20})(rc::Random(seed)).value();
    rc::Random random(~seed);
    std::vector<Rational> cuts = truth.capacities;
    for (Rational& cut : cuts) {
      cut = cut * (random.next() % (most_eighths + 1)) / 8;
    }
    const Comparison whole = compare_with_optimum(truth, with_cuts(truth, cuts, 1));
    found.push_back(whole);
    if (whole.deficit > whole.separation) {
      const Rational exactly = whole.separation / whole.deficit;
      for (const Rational& scale : {exactly, exactly + (1 - exactly) / 1'000'000'000}) {
        found.push_back(compare_with_optimum(truth, with_cuts(truth, cuts, scale)));
      }
    }
  }
  return found;
}

TEST(Regret, TheOptimalSetIsPickedExactlyWhileTheDeficitIsWithinTheSeparation) {
  int on_the_boundary = 0;
  int beyond_it = 0;
  for (const Comparison& job : comparisons(7)) {
    ASSERT_TRUE(job.keeps_the_winners);
    ASSERT_EQ(job.adds_a_winner, job.deficit > job.separation && job.a_loser_has_room)
        << "deficit " << job.deficit << ", separation " << job.separation;
    on_the_boundary += job.a_loser_has_room && job.deficit > 0 && job.deficit == job.separation;
    beyond_it += job.adds_a_winner;
  }
  EXPECT_GT(on_the_boundary, 200);
  EXPECT_GT(beyond_it, 200);
}

TEST(Regret, IsAtMostTheRangeOfBidsTimesTheDeficit) {
  int on_the_bound = 0;
  for (const Comparison& job : comparisons(7)) {
    ASSERT_GE(job.regret, 0);
    ASSERT_LE(job.regret, job.range_of_bids * job.deficit);
    on_the_bound += job.regret > 0 && job.regret == job.range_of_bids * job.deficit;
  }
  EXPECT_GT(on_the_bound, 0);
}

TEST(Regret, ALearntCapacityOfZeroCanLoseAnOptimalWinner) {
  EXPECT_TRUE(std::ranges::any_of(comparisons(8), [](const Comparison& job) {
    return job.deficit <= job.separation && !job.keeps_the_winners;
  }));
}

}  // namespace
}  // namespace tducb::properties
