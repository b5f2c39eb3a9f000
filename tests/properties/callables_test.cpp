// C++ callables in every market, through the library.
#include <gmock/gmock.h>

#include "tducb/checker/verify.hpp"

namespace tducb::checker {
namespace {

using ::testing::HasSubstr;

bool sells(const DoubleRequest& request, std::size_t offer) {
  return request.sides.empty() ? request.demand || request.budget
                               : request.sides[offer] == Side::sell;
}

/// Serves the first bidder alone, or in a double auction the first of each side, at a posted price.
/// That is truthful in every market. `own_price` makes it pay, or charge, the bid instead.
Program first_come(bool own_price) {
  return Program([own_price](const DoubleRequest& request) {
    DoubleReply reply{std::vector<double>(request.bids.size()),
                      std::vector<double>(request.bids.size())};
    const double price =
        std::min((request.floor + request.ceiling) / 2, request.budget.value_or(request.ceiling));
    std::vector<std::size_t> served{0};
    if (!request.sides.empty()) {
      served.push_back(request.bids.size() - 1);
    }
    double share = request.demand.value_or(request.supply.value_or(request.capacities[0]));
    for (const std::size_t offer : served) {
      const bool accepts =
          sells(request, offer) ? request.bids[offer] <= price : request.bids[offer] >= price;
      share = accepts ? std::min(share, request.capacities[offer]) : 0;
    }
    share = served.size() == 2 && request.sides.front() == request.sides.back() ? 0 : share;
    for (const std::size_t offer : served) {
      reply.allocation[offer] = share;
      reply.payments[offer] = share * (own_price ? request.bids[offer] : price);
    }
    return reply;
  });
}

class EachMarket : public ::testing::TestWithParam<const char*> {};

TEST_P(EachMarket, PassesAPostedPriceAndCatchesPayingTheBid) {
  Plan plan{.market = GetParam(), .cases = 60, .bidders = Range<std::size_t>{1, 6}};
  const Result honest = verify(first_come(false), plan);
  EXPECT_EQ(honest.verdict(), Verdict::pass) << honest.summary();
  EXPECT_EQ(honest.verdict("collusion"), Verdict::inconclusive);
  EXPECT_EQ(Result::from_json(honest.json()).json(), honest.json());

  plan.fail_fast = true;
  const Violation found = verify(first_come(true), plan).violation("dsic").value();
  EXPECT_LE(found.truth.bids.size(), 2U);
  EXPECT_NE(found.truth.bids, found.lie.value().bids);
  EXPECT_THAT(found.json, HasSubstr("\"version\": 2"));
  EXPECT_EQ(replay(found.json, first_come(false)), Verdict::pass);
}

TEST_P(EachMarket, GivesTheSameResultInShards) {
  Plan plan{.market = GetParam(), .cases = 20, .bidders = Range<std::size_t>{1, 6}};
  const std::string whole = verify(first_come(false), plan).summary();
  plan.shard = {1, 2};
  const Result first = verify(first_come(false), plan);
  plan.shard = {2, 2};
  EXPECT_EQ(Result::from_json(first.json()).merged(verify(first_come(false), plan)).summary(),
            whole);
}

TEST(Shards, AreNotMergedTwice) {
  const auto shard = [](std::uint64_t number) {
    return verify(first_come(false), {.market = "sale", .cases = 6, .shard = {number, 3}});
  };
  const Result two = Result::from_json(shard(1).merged(shard(2)).json());
  EXPECT_THROW((void)two.merged(shard(2)), reference::InvalidInput);
  EXPECT_THROW((void)shard(1).merged(shard(1)), reference::InvalidInput);
  EXPECT_EQ(two.merged(shard(3)).verdict(), Verdict::pass);
  const Result whole = verify(first_come(false), {.market = "sale", .cases = 6});
  EXPECT_THROW((void)whole.merged(whole), reference::InvalidInput);
}

INSTANTIATE_TEST_SUITE_P(Callables, EachMarket,
                         ::testing::Values("procurement", "sale", "double", "budget", "slots",
                                           "bundles"),
                         [](const auto& row) { return row.param; });

TEST(Callables, TwoProgramsAreCompared) {
  const Plan plan{.market = "sale", .laws = {"agreement"}, .cases = 30, .fail_fast = true};
  EXPECT_EQ(compare(first_come(false), first_come(false), plan).verdict(), Verdict::pass);
  const Violation found =
      compare(first_come(false), first_come(true), plan).violation("agreement").value();
  EXPECT_EQ(found.truth.bids.size(), 1U);
  EXPECT_THROW(replay(found.json, first_come(false)), reference::InvalidInput);
}

/// Gives every job to worker 0. It pays the ceiling, or else what that worker bid in the job
/// before.
Program loyal(bool remembers) {
  return Program([remembers, last = Rational()](const Job& job) mutable {
    Reply reply{std::vector<Rational>(job.bids.size()), std::vector<Rational>(job.bids.size())};
    reply.allocation[0] = job.demand;
    reply.payments[0] = job.demand * (remembers && job.job > 1 ? last : job.ceiling);
    last = job.bids[0];
    return reply;
  });
}

TEST(Callables, ALieThatPaysOnlyInTheNextJobIsFoundInRounds) {
  const Plan plan{.market = "rounds", .laws = {"dsic", "horizon-dsic"}, .horizon = 30};
  EXPECT_EQ(verify(loyal(false), plan).verdict(), Verdict::pass);
  const Result result = verify(loyal(true), plan);
  EXPECT_EQ(result.verdict("dsic"), Verdict::pass);
  const Violation found = result.violation("horizon-dsic").value();
  EXPECT_THAT(found.explanation, HasSubstr("over 2 jobs"));
  EXPECT_EQ(replay(found.json, loyal(true)), Verdict::violation);
  EXPECT_EQ(replay(found.json, loyal(false)), Verdict::pass);
}

TEST(Callables, APlanThatDoesNotFitIsRefused) {
  EXPECT_THROW(verify(loyal(false), {.market = "sale"}), reference::InvalidInput);
  EXPECT_THROW(verify(first_come(false), {.market = "barter"}), reference::InvalidInput);
  EXPECT_THROW(verify(first_come(false), {.market = "sale", .laws = {"budget"}}),
               reference::InvalidInput);
}

}  // namespace
}  // namespace tducb::checker
