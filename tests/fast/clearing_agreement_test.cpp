// The guarantees of fast::clear, judged in exact arithmetic on every instruction set.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <sstream>
#include <vector>

#include "clearing/window.hpp"
#include "fast/instruction_sets.hpp"
#include "tducb/fast/clearing.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::fast {
namespace {

using reference::from_double;
using reference::Rational;

struct Job {
  double demand = 1;
  double ceiling = 100;
  std::vector<double> bids;
  std::vector<double> capacities;
};

std::string describe(const Job& job, Rule rule) {
  std::ostringstream text;
  text << std::hexfloat << "rule " << static_cast<int>(rule) << ", demand " << job.demand
       << ", ceiling " << job.ceiling << ", " << job.bids.size() << " offers:";
  for (std::size_t i = 0; i < std::min<std::size_t>(job.bids.size(), 20); ++i) {
    text << ' ' << job.capacities[i] << '@' << job.bids[i];
  }
  return text.str();
}

void expect_guarantees(const Job& job, Rule rule = Rule::td_ucb) {
  SCOPED_TRACE(describe(job, rule));
  const std::size_t workers = job.bids.size();
  reference::Auction auction{from_double(job.demand), 0, from_double(job.ceiling)};
  for (std::size_t i = 0; i < workers; ++i) {
    auction.bids.push_back(from_double(job.bids[i]));
    auction.capacities.push_back(from_double(job.capacities[i]));
  }
  const reference::Outcome exact = reference::clear(auction, static_cast<reference::Rule>(rule));
  const Rational money_bound = from_double(payment_error) * auction.ceiling * auction.demand;
  // What docs/fast-engine.md derives for each unit of a share. It is tighter than the promise.
  constexpr double derived_error = 13 * 0x1p-53;
  static_assert(derived_error <= payment_error);
  const Rational unit_bound = from_double(derived_error) * auction.ceiling;
  Rational unmet = auction.demand;
  Rational cost;
  Rational paid;
  std::size_t winners = 0;
  for (std::size_t i = 0; i < workers; ++i) {
    unmet -= exact.allocation[i];
    cost += exact.allocation[i] * auction.bids[i];
    paid += exact.payments[i];
    winners += exact.allocation[i] > 0 ? 1 : 0;
  }

  static Workspace workspace;
  std::vector<double> checked_payments;
  std::vector<double> checked_shares;
  on_every_instruction_set([&] {
    std::vector<double> shares(workers, -1);
    std::vector<double> payments(workers, -1);
    const Totals totals = clear({job.demand, 0, job.ceiling, job.bids, job.capacities}, shares,
                                payments, workspace, rule);
    ASSERT_EQ(totals.winners, winners);
    ASSERT_EQ(totals.shortfall, reference::to_double(unmet));
    ASSERT_LE(abs(from_double(totals.total_cost) - cost), money_bound);
    ASSERT_LE(abs(from_double(totals.total_payment) - paid), money_bound);
    if (shares == checked_shares && payments == checked_payments) {
      return;
    }
    for (std::size_t i = 0; i < workers; ++i) {
      // The nearest double is positive if the share is, within the capacity, and within the bound.
      ASSERT_EQ(shares[i], reference::to_double(exact.allocation[i])) << "worker " << i;
      const Rational payment = from_double(payments[i]);
      ASSERT_LE(abs(payment - exact.payments[i]), unit_bound * exact.allocation[i]) << i;
      ASSERT_GE(payment, auction.bids[i] * from_double(shares[i])) << "worker " << i;
    }
    checked_shares = shares;
    checked_payments = payments;
  });
}

class Generator {
 public:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  double unit() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }

  Job job(int workers) {
    Job job;
    const int bid_kind = below(5);
    const int capacity_kind = below(6);
    for (int i = 0; i < workers; ++i) {
      job.bids.push_back(bid(bid_kind));
      job.capacities.push_back(below(10) == 0 ? 0 : capacity(capacity_kind));
    }
    job.demand = std::clamp(demand(job), min_magnitude, max_magnitude);
    job.ceiling = bid_kind == 4 ? max_magnitude : 100;
    return job;
  }

 private:
  double any_magnitude() { return std::ldexp(1 + unit(), below(400) - 200); }

  double bid(int kind) {
    const std::array choices{100 * unit(), 25.0 * below(5), 30 + 0x1p-48 * below(6), 42.1,
                             any_magnitude()};
    return choices[kind];
  }

  double capacity(int kind) {
    const std::array choices{unit(),
                             0.1 * below(10),
                             1.0 / 3,
                             below(8) == 0 ? 1 : 0x1p-60 * unit(),
                             below(30) == 0 ? 50 * unit() : unit(),
                             any_magnitude()};
    return choices[kind];
  }

  /// Mostly within a rounding error of what some of the cheapest workers supply.
  double demand(const Job& job) {
    const double price = job.bids[below(static_cast<int>(job.bids.size()))];
    double supply = 0;
    for (std::size_t i = 0; i < job.bids.size(); ++i) {
      if (job.bids[i] < price || (job.bids[i] == price && 2 * i <= job.bids.size())) {
        supply += job.capacities[i];
      }
    }
    const std::array choices{supply, std::nextafter(supply, 0.0), std::nextafter(supply, HUGE_VAL),
                             3 * supply * unit()};
    return choices[below(4)];
  }

  std::mt19937_64 random_{1};
};

TEST(ClearingAgreement, HoldsOnGeneratedJobsUnderEveryRule) {
  Generator generator;
  for (int round = 0; round < 6000 && !HasFailure(); ++round) {
    const int workers = 1 + generator.below(round % 20 == 0 ? 400 : 20);
    expect_guarantees(generator.job(workers), static_cast<Rule>(generator.below(5)));
  }
}

/// The part of the job's offers that are left to search.
double window_part(const Job& job) {
  const ClearingBuffers buffers(job.bids.size());
  const Window window =
      find_window({job.demand, 0, job.ceiling, job.bids, job.capacities}, buffers);
  return static_cast<double>(window.offers.size) / static_cast<double>(job.bids.size());
}

TEST(ClearingAgreement, HoldsOnGeneratedJobsLargeEnoughForAWindow) {
  Generator generator;
  int narrowed = 0;
  for (int round = 0; round < 15 && !HasFailure(); ++round) {
    const Job job = generator.job(static_cast<int>(many_offers) + generator.below(600));
    narrowed += window_part(job) < 0.75 ? 1 : 0;
    expect_guarantees(job, static_cast<Rule>(round % 5));
  }
  EXPECT_GE(narrowed, 6);
}

TEST(ClearingAgreement, HoldsWhenTheSampleMissesALargeOffer) {
  Generator generator;
  Job job{.demand = many_offers / 4.0, .capacities = std::vector(many_offers, 1.0)};
  std::generate_n(std::back_inserter(job.bids), many_offers,
                  [&] { return 100 * generator.unit(); });
  EXPECT_LT(window_part(job), 0.3);
  // The first offer is never sampled. It is a winner, near the margin of 25, or a loser.
  for (const double bid : {0.0, 15.0, 24.0, 26.0}) {
    for (const double part : {0.3, 5.0}) {
      job.bids[0] = bid;
      job.capacities[0] = part * job.demand;
      EXPECT_LT(window_part(job), 0.75) << bid << ' ' << part;
      expect_guarantees(job);
    }
  }
  job.demand = 2 * many_offers + job.capacities[0];
  EXPECT_LT(window_part(job), 0.3);
  expect_guarantees(job, Rule::uniform_price);  // A shortfall, priced at the dearest bid.
}

TEST(ClearingAgreement, HoldsWhenTheSampledOffersAreUnlikeTheOthers) {
  Generator generator;
  const std::size_t stride = sample_stride(many_offers);
  // Near 0.6 the first guess holds the margin, but not all that the large winner's payment reaches.
  for (const double others : {0.0, 0.3, 0.6, 0.7, 1.5, 40.0}) {
    Job job{.demand = many_offers / 4.0, .bids = {0}, .capacities = {0.3 * many_offers / 4}};
    for (std::size_t i = 1; i < many_offers; ++i) {
      job.bids.push_back(100 * generator.unit());
      job.capacities.push_back(i % stride == stride / 2 ? 1 : others);
    }
    expect_guarantees(job);
  }
}

TEST(ClearingAgreement, HoldsWhenEveryCapacityIsTheDoubleNearestOneKth) {
  for (std::size_t k = 2; k <= 200 && !HasFailure(); ++k) {
    Job job{.bids = std::vector<double>(k + 2),
            .capacities = std::vector(k + 2, 1 / static_cast<double>(k))};
    expect_guarantees(job);
    std::iota(job.bids.rbegin(), job.bids.rend(), 1);
    job.ceiling = 300;
    expect_guarantees(job);
  }
}

TEST(ClearingAgreement, ErrorDoesNotGrowWithTheLosersThatAPaymentReaches) {
  Generator generator;
  Job job{.demand = 3000, .bids = {1}, .capacities = {2999.9}};
  for (int i = 0; i < 40'000; ++i) {
    job.bids.push_back(90 + 10 * generator.unit());
    job.capacities.push_back(0.1);
  }
  expect_guarantees(job);  // One large winner is priced by a search,
  job.capacities[0] = 1499.9;
  job.bids.push_back(2);
  job.capacities.push_back(1500);
  expect_guarantees(job);  // and a second by sorting.
}

TEST(ClearingAgreement, HoldsWithAFewLargeWinnersAmongManySmallOffers) {
  Generator generator;
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    Job job{.demand = 20 + 200 * generator.unit()};
    for (int i = 0; i < 300; ++i) {
      job.bids.push_back(round % 2 == 0 ? 100 * generator.unit() : generator.below(101));
      job.capacities.push_back(generator.unit() * (generator.below(100) == 0 ? 150 : 1));
    }
    expect_guarantees(job, round % 3 == 0 ? Rule::td_ucb_as_printed : Rule::td_ucb);
  }
}

TEST(ClearingAgreement, HoldsWhenTheSampledPivotsAreAlwaysTheCheapestCandidates) {
  constexpr std::size_t workers = 1400;
  Job job{.demand = 1390,
          .ceiling = 2000,
          .bids = std::vector<double>(workers),
          .capacities = std::vector(workers, 1.0)};
  std::vector<std::size_t> left(workers);
  std::iota(left.begin(), left.end(), 0);
  double bid = 0;
  while (!left.empty()) {
    const std::size_t size = left.size();
    for (int sample = 6; sample >= 0; --sample) {
      const auto place = left.begin() + static_cast<std::ptrdiff_t>((2 * sample + 1) * size / 14);
      job.bids[*place] = ++bid;
      left.erase(place);
    }
  }
  expect_guarantees(job);
}

TEST(ClearingAgreement, HoldsWhenEveryComparisonIsInDoubt) {
  Generator generator;
  for (int round = 0; round < 60 && !HasFailure(); ++round) {
    // The cheapest leaves 2^-53 of the job, to slivers of one size or of many.
    Job job{.bids = {0}, .capacities = {1 - 0x1p-53}};
    const int sizes = round % 2 == 0 ? 1 : 130;
    for (int i = 0; i < 700; ++i) {
      job.bids.push_back(round % 3 == 0 ? generator.below(3) : 100 * generator.unit());
      job.capacities.push_back(
          std::ldexp(1 + generator.unit(), (sizes == 1 ? -62 : -56) - generator.below(sizes)));
    }
    expect_guarantees(job);
  }
}

TEST(ClearingAgreement, HoldsAtTheEndsOfTheRangeOfMagnitudes) {
  const double least = min_magnitude;
  const double most = max_magnitude;
  const double just_above = std::nextafter(least, 1.0);
  expect_guarantees({just_above, just_above, {least, just_above, 0}, {least, most, 0}});
  expect_guarantees({most, most, {0, least, most, most}, {least, most, most, most}});
  expect_guarantees({most, most, {-0.0, 0, 1}, {just_above, -0.0, least}});
}

}  // namespace
}  // namespace tducb::fast
