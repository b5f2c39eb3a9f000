// Honest records are never accused, and tampered ones never pass.
#include <gtest/gtest.h>

#include <algorithm>
#include <charconv>

#include "audit/records.hpp"
#include "tducb/fast/clearing.hpp"

namespace tducb::properties {
namespace {

using records::audited;
using records::cleared;
using records::described;
using reference::fraction;
using reference::Rule;

constexpr int cases = 1500;
const RecordTolerance exact{Rational(0), Rational(0)};

void round_all(std::vector<Rational>& values, const Rational& step) {
  for (Rational& value : values) {
    value = round_to_multiple(value, step, reference::Rounding::nearest);
  }
}

std::vector<double> doubles(const std::vector<Rational>& values) {
  std::vector<double> result(values.size());
  std::ranges::transform(values, result.begin(),
                         [](const Rational& value) { return reference::to_double(value); });
  return result;
}

std::vector<Rational> shortest_decimals(const std::vector<double>& values) {
  std::vector<Rational> result;
  for (const double value : values) {
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
    result.push_back(reference::parse_number({text.data(), end}));
  }
  return result;
}

class RandomJobs : public ::testing::TestWithParam<Rule> {
 protected:
  RecordedJob honest_job() { return cleared(records::random_auction(random), GetParam(), random); }

  std::mt19937 random{2016};
};

TEST_P(RandomJobs, PassExactlyUnderAnyRankingOfEqualBids) {
  for (int count = 0; count < cases; ++count) {
    const RecordedJob job = honest_job();
    ASSERT_EQ(audited(job, {GetParam(), exact}), "") << described(job);
  }
}

TEST_P(RandomJobs, PassWithRoundedSharesAndPayments) {
  const AuditTerms terms{GetParam(), {fraction(1, 200), fraction(1, 20)}};
  for (int count = 0; count < cases; ++count) {
    RecordedJob job = honest_job();
    round_all(job.outcome.allocation, fraction(1, 10));
    round_all(job.outcome.payments, fraction(1, 100));
    ASSERT_EQ(audited(job, terms), "") << described(job);
  }
}

TEST_P(RandomJobs, PassWithRoundedSharesPaidAtTheTrueUnitPrice) {
  const AuditTerms terms{GetParam(), {std::nullopt, fraction(1, 20)}};
  for (int count = 0; count < cases; ++count) {
    RecordedJob job = honest_job();
    const std::vector<Rational> shares = job.outcome.allocation;
    round_all(job.outcome.allocation, fraction(1, 10));
    for (std::size_t bid = 0; bid < shares.size(); ++bid) {
      job.outcome.payments[bid] *= shares[bid] > 0 ? job.outcome.allocation[bid] / shares[bid] : 0;
    }
    ASSERT_EQ(audited(job, terms), "") << described(job);
  }
}

TEST_P(RandomJobs, PassWithRoundedCapacitiesToo) {
  const AuditTerms terms{GetParam(), {fraction(1, 200), fraction(1, 8), fraction(1, 8)}};
  for (int count = 0; count < cases; ++count) {
    RecordedJob job = honest_job();
    round_all(job.auction.capacities, fraction(1, 4));
    round_all(job.outcome.allocation, fraction(1, 4));
    round_all(job.outcome.payments, fraction(1, 100));
    ASSERT_EQ(audited(job, terms), "") << described(job);
  }
}

TEST_P(RandomJobs, PassWithBidsRoundedAfterwards) {
  const AuditTerms terms{GetParam(), {.bid = fraction(5, 2)}};
  int accused_without = 0;
  for (int count = 0; count < cases; ++count) {
    Auction auction = records::random_auction(random);
    for (Rational& bid : auction.bids) {
      bid = std::min(bid + fraction(static_cast<int>(random() % 7), 2), auction.ceiling);
    }
    RecordedJob job = cleared(auction, GetParam(), random);
    round_all(job.auction.bids, 5);
    ASSERT_EQ(audited(job, terms), "") << described(job);
    accused_without += audited(job, {GetParam()}).empty() ? 0 : 1;
    const std::size_t bid = random() % auction.bids.size();
    job.outcome.payments[bid] += 5 * auction.demand + 1;
    ASSERT_NE(audited(job, terms), "") << described(job);
  }
  EXPECT_GT(accused_without, cases / 4);
}

TEST_P(RandomJobs, PassByDefaultAsTheFastEngineWritesThem) {
  fast::Workspace workspace;
  for (int count = 0; count < cases; ++count) {
    const Auction auction = records::random_auction(random);
    const double demand = reference::to_double(auction.demand);
    const std::vector<double> bids = doubles(auction.bids);
    const std::vector<double> capacities = doubles(auction.capacities);
    std::vector<double> allocation(bids.size());
    std::vector<double> payments(bids.size());
    fast::clear({demand, 0, 100, bids, capacities}, allocation, payments, workspace,
                static_cast<fast::Rule>(GetParam()));
    const RecordedJob job{.auction = {shortest_decimals({demand})[0], 0, 100,
                                      shortest_decimals(bids), shortest_decimals(capacities)},
                          .outcome = {shortest_decimals(allocation), shortest_decimals(payments)}};
    ASSERT_EQ(audited(job, {GetParam()}), "") << described(job);
  }
}

TEST_P(RandomJobs, FailOnOnePaymentOffByABillionth) {
  for (int count = 0; count < cases; ++count) {
    RecordedJob job = honest_job();
    const std::size_t bid = random() % job.auction.bids.size();
    const Rational due = job.outcome.payments[bid];
    job.outcome.payments[bid] += fraction(count % 2 == 0 ? 1 : -1, 1'000'000'000);
    const std::vector<Finding> findings = Auditor({GetParam(), exact}).check(job);
    ASSERT_FALSE(findings.empty()) << described(job);
    ASSERT_EQ(findings[0].bid, bid) << described(job);
    ASSERT_EQ(findings[0].expected, due) << described(job);
    ASSERT_EQ(findings.back().bid, bid) << described(job);
  }
}

TEST_P(RandomJobs, FailOnOneShareOffByABillionth) {
  for (int count = 0; count < cases; ++count) {
    RecordedJob job = honest_job();
    job.outcome.allocation[random() % job.auction.bids.size()] +=
        fraction(count % 2 == 0 ? 1 : -1, 1'000'000'000);
    ASSERT_NE(audited(job, {GetParam()}).find("feasibility"), std::string::npos) << described(job);
  }
}

INSTANTIATE_TEST_SUITE_P(Rules, RandomJobs,
                         ::testing::Values(Rule::td_ucb, Rule::sw_greedy, Rule::td_ucb_as_printed,
                                           Rule::uniform_price),
                         [](const auto& test) {
                           std::string text(name(test.param));
                           std::ranges::replace(text, '-', '_');
                           return text;
                         });

TEST(Audit, TakesAUniformPriceToBeOnePrice) {
  const auto paid = [](const std::string& payments, const RecordTolerance& tolerance) {
    return audited(records::job("2", "10 20 30", "1 1 1", "1 1 0", payments),
                   {Rule::uniform_price, tolerance});
  };
  const RecordTolerance rounded{.share = fraction(1, 1000), .capacity = fraction(1, 1000)};
  for (const RecordTolerance& tolerance : {RecordTolerance{}, exact, rounded}) {
    EXPECT_EQ(paid("20 20 0", tolerance), "");
    EXPECT_NE(paid("21 29 0", tolerance), "");
    EXPECT_NE(paid("25 25 0", tolerance), "");
    EXPECT_NE(paid("20 30 0", tolerance), "");
  }
  EXPECT_EQ(paid("21 29 0", {}),
            "agreement payment 0: 21, not 20\nagreement payment 1: 29, not 20\n");
  EXPECT_NE(paid("30 30 0", {}), "");
  EXPECT_EQ(paid("30 30 0", rounded), "");  // The third may have had a sliver.
  EXPECT_NE(paid("20.4 19.6 0", {.bid = fraction(1, 2)}), "");
  EXPECT_EQ(paid("20.4 20.4 0", {.bid = fraction(1, 2)}), "");
}

TEST(Audit, PassesExactlyWhatTheLawsPass) {
  std::mt19937 random(7);
  int passed = 0;
  for (int count = 0; count < 4 * cases; ++count) {
    const Auction auction = records::random_auction(random);
    const Outcome truthful = reference::clear(auction);
    RecordedJob job = cleared(auction, reference::all_rules[random() % 4], random);
    // Moves some work, and its cost, from one worker to another. That is harmless only in a tie.
    const Rational moved = auction.demand / 8;
    for (const int sign : {1, -1}) {
      const std::size_t bid = random() % auction.bids.size();
      job.outcome.allocation[bid] += sign * moved;
      job.outcome.payments[bid] += sign * moved * auction.bids[bid];
    }
    const bool lawful =
        check_feasibility(auction, job.outcome, {}).empty() &&
        check_agreement(auction, job.outcome, truthful, Matching::utilities, {}).empty();
    ASSERT_EQ(audited(job, {.tolerance = exact}).empty(), lawful) << described(job);
    passed += lawful ? 1 : 0;
  }
  EXPECT_GT(passed, cases / 2);
  EXPECT_LT(passed, 3 * cases);
}

}  // namespace
}  // namespace tducb::properties
