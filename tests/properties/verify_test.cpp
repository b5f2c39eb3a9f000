#include "tducb/properties/verify.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <random>
#include <set>

#include "support/exact.hpp"
#include "tducb/properties/specimens.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::properties {
namespace {

using reference::fraction;
using reference::Rule;
using ::testing::HasSubstr;

class Engines : public ::testing::TestWithParam<Rule> {};

TEST_P(Engines, BreakNoLawButTheTruthfulnessOfAComparisonRule) {
  const auto exact = exact_engine(GetParam());
  const auto fast = fast_engine(GetParam());
  const bool truthful = GetParam() == Rule::td_ucb || GetParam() == Rule::td_ucb_separated;
  const Report report = verify(std::array{exact.get(), fast.get()},
                               {.seed = 7, .cases = truthful ? 300 : 80, .domain = {1, 120}});
  ASSERT_EQ(report.laws.size(), 8U);
  for (const LawResult& result : report.laws) {
    EXPECT_EQ(verdict(result, report),
              result.law == Law::dsic && !truthful ? Verdict::violation : Verdict::pass)
        << summary(report);
    EXPECT_GT(result.history_steps, report.cases);
  }
}

INSTANTIATE_TEST_SUITE_P(Rules, Engines, ::testing::ValuesIn(reference::all_rules),
                         [](const auto& row) { return std::to_string(row.index); });

TEST(Specimens, EveryOneIsCaughtOnEachSeedAndReplays) {
  ASSERT_GE(specimens().size(), 15U);
  const auto sound = exact_engine();
  for (const Specimen& specimen : specimens()) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
      SCOPED_TRACE(std::string(specimen.name) + ", seed " + std::to_string(seed));
      const auto subject = specimen.make();
      const Report report =
          verify(*subject, {.laws = {specimen.broken_law}, .seed = seed, .fail_fast = true});
      ASSERT_EQ(verdict(report), Verdict::violation) << summary(report);
      const Counterexample& found = *report.laws[0].counterexample;
      EXPECT_EQ(replay(found, *subject).counterexample.value().amount, found.amount);
      EXPECT_EQ(replay(found, *sound).verdict, Verdict::pass);
      if (specimen.name != "crowd-pays-bid" && specimen.name != "plain-double-loop") {
        EXPECT_LE(found.witness.auction.bids.size(), 3U) << summary(report);
        EXPECT_THAT(summary(report).substr(0, summary(report).find("Searched")),
                    found.scenario ? ::testing::Matcher<std::string>(HasSubstr("in job"))
                                   : ::testing::Not(HasSubstr("~")));
      }
    }
  }
}

TEST(Specimens, EveryLawCatchesOne) {
  std::set<Law> broken{Law::horizon_dsic};  // TD-UCB itself is its specimen: see horizon_test.cpp.
  for (const Specimen& specimen : specimens()) {
    broken.insert(specimen.broken_law);
  }
  EXPECT_EQ(broken.size(), job_laws.size() + learning_laws.size());
}

/// Buys in input order from whoever bids at most `price`, and pays `paid` a unit.
Outcome posted_price(const Auction& auction, const Rational& price, const Rational& paid) {
  Outcome outcome;
  Rational remaining = auction.demand;
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    const Rational share =
        auction.bids[worker] <= price ? std::min(remaining, auction.capacities[worker]) : 0;
    remaining -= share;
    outcome.allocation.push_back(share);
    outcome.payments.push_back(share * paid);
  }
  return outcome;
}

Report check_dsic(const std::function<Outcome(const Auction&)>& mechanism, std::uint64_t cases) {
  return verify(*exact_subject(mechanism, default_tolerance()),
                {.laws = {Law::dsic}, .cases = cases, .domain = {1, 12}});
}

TEST(Search, BisectionFindsAStepThatIsATenMillionthOutOfPlace) {
  for (const int error : {-1, 0, 1}) {
    const Report report = check_dsic(
        [error](const Auction& auction) {
          const Rational price = auction.ceiling * fraction(618034, 1000003);
          return posted_price(auction, price, price + price * fraction(error, 10'000'000));
        },
        20);
    EXPECT_EQ(verdict(report), error == 0 ? Verdict::pass : Verdict::violation) << summary(report);
  }
}

TEST(Search, AFlawThatHangsOnARankShrinksToLittleMoreThanThatRank) {
  const auto subject = exact_subject([](const Auction& auction) {
    Outcome outcome = reference::clear_quickly(auction);
    const std::vector<std::size_t> order = reference::merit_order(auction.bids);
    for (std::size_t rank = 30; rank < order.size(); ++rank) {
      outcome.payments[order[rank]] = auction.bids[order[rank]] * outcome.allocation[order[rank]];
    }
    return outcome;
  });
  const Report report = verify(*subject, {.laws = {Law::dsic}, .fail_fast = true});
  EXPECT_LE(report.laws.front().counterexample.value().witness.auction.bids.size(), 40U);
}

TEST(Search, ASmoothTruthfulRuleIsNotAccused) {
  // The share falls evenly to nothing at the ceiling, and the payment is Myerson's.
  const auto smooth = [](const Auction& auction) {
    Outcome outcome;
    for (const Rational& bid : auction.bids) {
      const Rational share = auction.demand * (1 - bid / auction.ceiling);
      outcome.allocation.push_back(share);
      outcome.payments.push_back(share * (bid + auction.ceiling) / 2);
    }
    return outcome;
  };
  EXPECT_EQ(verdict(check_dsic(smooth, 10)), Verdict::pass);
}

TEST(Search, BreakingTiesAtRandomPassesEveryLaw) {
  std::mt19937_64 random(1);
  const auto subject = exact_subject([&](const Auction& auction) {
    if (random() % 2 == 0) {
      return reference::td_ucb(auction);
    }
    Auction reversed = auction;
    std::ranges::reverse(reversed.bids);
    std::ranges::reverse(reversed.capacities);
    Outcome outcome = reference::td_ucb(reversed);
    std::ranges::reverse(outcome.allocation);
    std::ranges::reverse(outcome.payments);
    return outcome;
  });
  const Report report = verify(*subject, {.cases = 100, .domain = {1, 12}});
  EXPECT_EQ(verdict(report), Verdict::pass) << summary(report);
}

TEST(Search, ARandomPostedPricePassesInExpectation) {
  std::mt19937_64 random(1);
  const Report report = check_dsic(
      [&](const Auction& auction) {
        const Rational price = auction.ceiling / (1 + random() % 2);
        return posted_price(auction, price, price);
      },
      100);
  EXPECT_EQ(verdict(report), Verdict::pass);
  EXPECT_THAT(summary(report), HasSubstr("judged in expectation"));
}

TEST(Search, NothingCheckedIsNeverAPass) {
  EXPECT_EQ(verdict(verify(*exact_engine(), {.cases = 0})), Verdict::inconclusive);
  EXPECT_EQ(verdict(verify(*exact_engine(), {}, {[] { return true; }})), Verdict::inconclusive);
  // With one bid allowed there is no lie to try.
  const Plan one_price{.laws = {Law::dsic}, .cases = 5, .domain = {.floor = 5, .ceiling = 5}};
  EXPECT_EQ(verdict(verify(*exact_subject(reference::td_ucb<Rational>), one_price)),
            Verdict::inconclusive);
}

TEST(Search, EvidenceIsWeighedAgainWhenReportsAreMerged) {
  const auto subject = exact_subject(reference::td_ucb<Rational>);
  Plan plan{.laws = {Law::dsic}, .cases = 8, .domain = {1, 9, Quantities::unit, Prices::any, 3}};
  std::vector<Report> shards;
  for (plan.shard = {1, 8}; plan.shard.number <= 8; ++plan.shard.number) {
    shards.push_back(verify(*subject, plan));
  }
  const auto short_one =
      std::ranges::find(shards, Verdict::inconclusive, [](const Report& r) { return verdict(r); });
  ASSERT_NE(short_one, shards.end());
  EXPECT_THAT(summary(*short_one), HasSubstr("every job fell short"));
  EXPECT_EQ(verdict(std::accumulate(shards.begin() + 1, shards.end(), shards.front(), merge)),
            Verdict::pass);
}

TEST(Search, EveryNumberOfWorkersIsVisitedAndThePowersOfTwoFirst) {
  std::set<std::size_t> counts;
  const auto subject = exact_subject([&](const Auction& auction) {
    counts.insert(auction.bids.size());
    return reference::clear_quickly(auction);
  });
  verify(*subject, {.laws = {Law::feasibility}, .cases = 56});
  EXPECT_THAT(counts, ::testing::IsSupersetOf(
                          {1U, 2U, 31U, 32U, 33U, 127U, 128U, 129U, 255U, 256U, 257U, 400U}));
  verify(*subject, {.laws = {Law::feasibility}});
  EXPECT_EQ(counts.size(), 400U);
}

TEST(Search, ACallableThatThrowsOrAnswersNonsenseIsAFailure) {
  const auto throws =
      exact_subject([](const Auction&) -> Outcome { throw std::range_error("oh"); });
  const auto too_short = exact_subject([](const Auction&) { return Outcome{}; });
  const auto not_a_number = double_subject([](const DoubleAuction& auction) {
    return DoubleOutcome{auction.capacities, std::vector(auction.bids.size(), std::nan(""))};
  });
  for (Subject* subject : {throws.get(), too_short.get(), not_a_number.get()}) {
    const Report report = verify(*subject);
    EXPECT_EQ(verdict(report), Verdict::inconclusive);
    EXPECT_THAT(report.failure.value().request, HasSubstr("\"bids\": ["));
  }
}

TEST(Replay, ThePrintedFormulasWitnessGains29Fifths) {
  const Counterexample saved{.witness = {testing::three_workers(), 1, 49}};
  const Counterexample found =
      replay(saved, *exact_engine(Rule::td_ucb_as_printed)).counterexample.value();
  EXPECT_EQ(found.amount, fraction(29, 5));
  EXPECT_THAT(found.explanation, HasSubstr("worker 2 costs 20; bidding 49 earns 5.8 more"));
  EXPECT_EQ(replay(saved, *fast_engine(Rule::td_ucb_as_printed)).verdict, Verdict::violation);
  EXPECT_EQ(replay(saved, *fast_engine()).verdict, Verdict::pass);
  EXPECT_THROW(replay({.witness = {testing::three_workers(), 3, 49}}, *exact_engine()),
               reference::InvalidInput);
}

}  // namespace
}  // namespace tducb::properties
