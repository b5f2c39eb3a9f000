// A pass means that a flaw would have been found, and a witness is the least that shows one.
#include <gmock/gmock.h>

#include <cmath>

#include "properties/auctions.hpp"
#include "properties/timed_subject.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

Plan single_units(std::string market, std::uint64_t cases = 60) {
  return {.market = std::move(market),
          .cases = cases,
          .bidders = Range<std::size_t>{1, 6},
          .quantities = Quantities::unit};
}

Program pays_its_bid(bool highest_wins, bool last_of_equals = false) {
  return Program([=](DoubleRequest request) {
    std::vector<double> merit = request.bids;
    std::ranges::transform(merit, merit.begin(),
                           [&](double bid) { return highest_wins ? bid : -bid; });
    const auto winner =
        last_of_equals ? merit.rend() - std::ranges::max_element(merit.rbegin(), merit.rend()) - 1
                       : std::ranges::max_element(merit) - merit.begin();
    DoubleReply reply = nothing_for(request);
    reply.allocation[winner] = 1;
    reply.payments[winner] = request.bids[winner];
    return reply;
  });
}

TEST(Agreement, SeesAnotherWinnerThoughEveryUtilityIsZero) {
  Plan plan = single_units("sale");
  plan.laws = {"agreement"};
  for (const Program& other : {pays_its_bid(false), Program(nothing_for<DoubleRequest>)}) {
    EXPECT_THAT(compare(pays_its_bid(true), other, plan).violation("agreement").value().explanation,
                HasSubstr("total welfare"));
  }
}

TEST(Agreement, AllowsAnyTieBreakAndSameOutcomeDoesNot) {
  Plan plan = single_units("sale");
  plan.laws = {"same-outcome"};
  const Program last = pays_its_bid(true, true);
  const Result result = compare(pays_its_bid(true), last, plan);
  EXPECT_EQ(result.verdict("agreement"), Verdict::pass);
  const Violation found = result.violation("same-outcome").value();
  ASSERT_EQ(found.truth.bids.size(), 2U);
  EXPECT_EQ(found.truth.bids[0], found.truth.bids[1]);
  EXPECT_EQ(replay(found.json, pays_its_bid(true), {}, &last), Verdict::violation);
  EXPECT_EQ(compare(last, last, plan).verdict(), Verdict::pass);
}

class OnEachSeed : public ::testing::TestWithParam<std::uint64_t> {
 protected:
  template <class Mechanism>
  static Result hunt(const Mechanism& mechanism, Plan plan) {
    plan.seed = GetParam();
    plan.fail_fast = true;
    return verify(Program(mechanism), plan);
  }
};

TEST_P(OnEachSeed, FlawsBeyondTheUsualSizesAreCaught) {
  const auto keeps_twenty = [](const DoubleRequest& request) { return vcg_in_slots(request, 20); };
  EXPECT_GE(hunt(keeps_twenty, {.market = "slots"}).violation("dsic").value().truth.slots.size(),
            20U);
  const auto free_above_eight = [](const DoubleRequest& request) {
    DoubleReply reply = vcg_on_bundles(request);
    return request.items > 8 ? DoubleReply{reply.allocation, nothing_for(request).payments} : reply;
  };
  EXPECT_EQ(hunt(free_above_eight, {.market = "bundles"}).violation("dsic").value().truth.items,
            9U);
}

TEST_P(OnEachSeed, AFlawOneUnitFromTheDemandIsCaught) {
  for (const double gap : {-1.0, 1.0}) {
    const auto flawed = [gap](const DoubleRequest& request) {
      const double offered =
          std::accumulate(request.capacities.begin(), request.capacities.end(), 0.0);
      DoubleReply reply = nothing_for(request);
      reply.allocation[0] = std::min(request.capacities[0], *request.demand);
      const bool is_on_edge = offered - *request.demand == gap && offered > 20;
      reply.payments[0] = reply.allocation[0] * (is_on_edge ? request.bids[0] : request.ceiling);
      return reply;
    };
    EXPECT_EQ(hunt(flawed, {.market = "procurement", .bidders = Range<std::size_t>{1, 20}})
                  .verdict("dsic"),
              Verdict::violation);
  }
}

TEST_P(OnEachSeed, KnownFaultsShrinkToTheirLeastWitness) {
  const Violation names = hunt(vcg_on_bundles, {.market = "bundles", .laws = {"false-names"}})
                              .violation("false-names")
                              .value();
  EXPECT_EQ(names.truth.bids.size(), 2U);
  EXPECT_EQ(names.truth.items, 2U);

  const auto first_price = [](const DoubleRequest& request) {
    return sell_one(request, [](double bid, double) { return bid; });
  };
  EXPECT_EQ(hunt(first_price, single_units("sale")).violation("dsic").value().truth.bids.size(),
            1U);

  const auto next_price = [](const DoubleRequest& request) {
    DoubleReply reply = vcg_in_slots(request);
    const std::vector<std::size_t> order = highest_first(request.bids);
    for (std::size_t slot = 0; slot + 1 < order.size(); ++slot) {
      reply.payments[order[slot]] = reply.allocation[order[slot]] * request.bids[order[slot + 1]];
    }
    return reply;
  };
  const Request gsp = hunt(next_price, single_units("slots")).violation("dsic").value().truth;
  EXPECT_EQ(gsp.bids.size(), 2U);
  EXPECT_EQ(gsp.slots.size(), 2U);
}

INSTANTIATE_TEST_SUITE_P(Power, OnEachSeed, ::testing::Values(1, 2, 3));

TEST(LargerSizes, StayWithinWhatTheUserGave) {
  const Program strict([](const DoubleRequest& request) {
    EXPECT_TRUE(request.slots.size() <= 6 && request.bids.size() <= 40);
    return vcg_in_slots(request);
  });
  EXPECT_EQ(verify(strict, {.market = "slots",
                            .cases = 50,
                            .bidders = Range<std::size_t>{1, 40},
                            .slots = Range<std::size_t>{1, 6}})
                .verdict(),
            Verdict::pass);
}

TEST(LargerSizes, AreNotHeldAgainstASubjectThatIsSlowOrFailsThere) {
  const Fixture exact = [](const DoubleRequest& request, FixtureState&) {
    return vcg_on_bundles(request);
  };
  const Fixture limited = [](const DoubleRequest& request, FixtureState&) {
    return request.items <= 5 ? vcg_on_bundles(request) : throw std::length_error("too many items");
  };
  TimedSubject slow(exact, {.growth = 2});
  for (const Report& report :
       {slow.search({.market = "bundles", .cases = 70}),
        TimedSubject(limited, {}).search({.market = "bundles", .cases = 70})}) {
    EXPECT_THAT(summary(report),
                AllOf(HasSubstr("beyond the usual sizes"), HasSubstr("Verdict: pass")));
  }
  EXPECT_LT(slow.now(), 60);
}

TEST(Competition, IsJudgedFromTheAnswers) {
  // Moulin's: the largest group that can split a cost of the ceiling equally gets the good.
  const Program cost_sharing([](const DoubleRequest& request) {
    std::vector<std::size_t> group = highest_first(request.bids);
    while (!group.empty() &&
           request.bids[group.back()] < request.ceiling / static_cast<double>(group.size())) {
      group.pop_back();
    }
    DoubleReply reply = nothing_for(request);
    for (const std::size_t member : group) {
      reply.allocation[member] = 1;
      reply.payments[member] = request.ceiling / static_cast<double>(group.size());
    }
    return reply;
  });
  Plan plan = single_units("sale");
  plan.supply = {100, 100};
  EXPECT_EQ(verify(cost_sharing, plan).verdict(), Verdict::pass);
}

TEST(LargestGain, IsAboutTheSameWhetherTiesAreRandomOrOrdered) {
  const auto largest_gain = [](bool draws_lots) {
    std::mt19937_64 random(1);
    const Program uniform_price([&](const DoubleRequest& request) {
      std::array<std::vector<std::tuple<double, std::uint64_t, std::size_t>>, 2> sides;
      for (std::size_t at = 0; at < request.bids.size(); ++at) {
        const bool buys = request.sides[at] == Side::buy;
        sides[buys ? 0 : 1].emplace_back(buys ? -request.bids[at] : request.bids[at],
                                         draws_lots ? random() : 0, at);
      }
      auto& [buyers, sellers] = sides;
      std::ranges::for_each(sides, std::ranges::sort);
      std::size_t pairs = 0;
      while (pairs < std::min(buyers.size(), sellers.size()) &&
             -std::get<0>(buyers[pairs]) >= std::get<0>(sellers[pairs])) {
        ++pairs;
      }
      DoubleReply reply = nothing_for(request);
      for (std::size_t pair = 0; pair < 2 * pairs; ++pair) {
        const std::size_t at = std::get<2>(sides[pair % 2][pair / 2]);
        reply.allocation[at] = 1;
        reply.payments[at] = (std::get<0>(sellers[pairs - 1]) - std::get<0>(buyers[pairs - 1])) / 2;
      }
      return reply;
    });
    const std::string json = verify(uniform_price, single_units("double", 200)).json();
    const std::string key = "\"largest_gain\": \"";
    const std::size_t at = json.find(key) + key.size();
    return reference::to_double(reference::parse_number(json.substr(at, json.find('"', at) - at)));
  };
  EXPECT_NEAR(largest_gain(true), largest_gain(false), 0.1);
  EXPECT_GT(largest_gain(true), 0.4);
}

TEST(Run, IsToldInAFewStretchesAndWithoutUnusedTerms) {
  // The first job's winner is trusted for good, and paid the ceiling.
  std::size_t trusted = 0;
  const Program loyal([&](const DoubleJob& job) {
    trusted = job.job == 1 ? highest_first(job.bids).back() : trusted;
    DoubleReply reply = nothing_for(job);
    reply.allocation[trusted] = job.demand;
    reply.payments[trusted] = job.demand * (job.job == 1 ? job.bids[trusted] : job.ceiling);
    return reply;
  });
  const Result result = verify(loyal, {.market = "rounds", .fail_fast = true, .horizon = 50});
  EXPECT_THAT(
      result.violation("horizon-dsic").value().json,
      AllOf(
          HasSubstr(
              R"({"first": 2, "last": 2, "share": "0", "payment": "0", "lie_share": "1", "lie_payment": "100")"),
          ::testing::ContainsRegex("unused[^]]*rewards[^]]*deadline")));
  EXPECT_THAT(result.summary(), AllOf(HasSubstr("equal runs"), Not(HasSubstr(": 0 distinct"))));
}

}  // namespace
}  // namespace tducb::checker
