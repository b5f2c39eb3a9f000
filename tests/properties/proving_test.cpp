// Plan::prove on C++ templates. tests/python/test_proving.py has the markets and the command.
#include <gmock/gmock.h>

#include <algorithm>

#include "proof/exploring.hpp"
#include "questions/one_job.hpp"
#include "td_ucb/exact_engine.hpp"
#include "tducb/checker/symbol.hpp"

namespace tducb::checker::proving_test {
namespace {

using ::testing::HasSubstr;

/// A sale at the second price, which the winner does not pay where `is_open` says so.
template <class Door>
Program with_back_door(Door is_open) {
  return provable([is_open]<class Number>(const BasicRequest<Number>& sale) {
    std::vector<Number> bids = sale.bids;
    BasicReply<Number> reply{std::vector<Number>(bids.size()), std::vector<Number>(bids.size())};
    const auto winner = std::max_element(bids.begin(), bids.end()) - bids.begin();
    const bool is_free = is_open(bids[winner]);
    bids[winner] = 0;
    reply.allocation[winner] = 1;
    reply.payments[winner] = is_free ? Number(0) : *std::max_element(bids.begin(), bids.end());
    return reply;
  });
}

Plan small_sale() {
  return {.market = "sale",
          .cases = 10,
          .bidders = {{1, 3}},
          .quantities = Quantities::unit,
          .ceiling = 100,
          .supply = {{1, 1}},
          .prove = 3};
}

Program honest_sale() {
  return with_back_door([](const auto&) { return false; });
}

TEST(Proving, ABackDoorAtAFractionIsRefutedAndReplays) {
  const Program program = with_back_door([](const auto& bid) { return bid > 1 && 500 / bid == 7; });
  const Result result = verify(program, small_sale());
  ASSERT_EQ(result.verdict("dsic"), Verdict::violation) << result.summary();
  EXPECT_FALSE(result.is_proved());
  const Violation found = result.violation("dsic").value();
  EXPECT_EQ(found.lie.value().bids[found.liars.front()], reference::fraction(500, 7));
  EXPECT_EQ(replay(found.json, program), Verdict::violation);
  EXPECT_EQ(compare(program, honest_sale(), small_sale()).verdict(), Verdict::violation);
}

TEST(Proving, AProofSurvivesItsFileAndAMerge) {
  Plan plan = small_sale();
  plan.shard = {1, 2};
  const Result first = Result::from_json(verify(honest_sale(), plan).json());
  plan.shard = {2, 2};
  EXPECT_TRUE(first.merged(verify(honest_sale(), plan)).is_proved());
  EXPECT_THAT(first.summary(), HasSubstr("Proved: dsic, ir and limits hold with 1 to 3 bidders"));
}

TEST(Proving, APriceThatIsKeptIsNotFollowedEvenIfTheErrorIsCaught) {
  const auto remembers = []<class Number>(const Number& bid) {
    static const Number first = bid;
    try {
      return first < 0;
    } catch (...) {
      return false;
    }
  };
  const Result result = verify(with_back_door(remembers), small_sale());
  EXPECT_EQ(result.verdict(), Verdict::inconclusive);
  EXPECT_THAT(result.summary(), HasSubstr("keeps a price from one call to the next"));
}

TEST(Proving, ATemplateThatTellsItsTypesApartIsNotProved) {
  const auto on_symbols = []<class Number>(const Number&) { return std::same_as<Number, Symbol>; };
  EXPECT_THAT(verify(with_back_door(on_symbols), small_sale()).summary(),
              HasSubstr("does not do on plain numbers what it did on symbols"));
}

TEST(Proving, DividingByAZeroBidIsOutsideTheProof) {
  Plan plan = small_sale();
  plan.skip_errors = true;
  const Result result = verify(
      with_back_door([](const auto& bid) { return 1 / (7 * bid - 500) > 0 && bid < 1; }), plan);
  EXPECT_TRUE(result.is_proved()) << result.summary();
  EXPECT_THAT(result.summary(), HasSubstr("500/7"));
}

TEST(Proving, OnePathTooManyLeavesItUndecided) {
  const Question job = as_question({1, 0, 100, {0, 0, 0}, {1, 1, 1}});
  const auto paths_within = [&](std::size_t most) {
    const Clock clock;
    symbolic::Solver solver(clock, {});
    Draw draw(rc::Random(1));
    const auto on_path = [] {};
    return explore(*exact_engine({}, 0), {job}, solver, draw, on_path, most).paths;
  };
  const std::size_t paths = paths_within(symbolic::most_paths_of_a_setting);
  ASSERT_GE(paths, 6U);
  EXPECT_EQ(paths_within(paths), paths);
  EXPECT_THROW(paths_within(paths - 1), symbolic::Undecided);
}

TEST(Proving, APlainCallableIsToldWhatAProofNeeds) {
  const Program plain([](const Request& sale) {
    return Reply{std::vector<Rational>(sale.bids.size()), std::vector<Rational>(sale.bids.size())};
  });
  EXPECT_THAT(verify(plain, small_sale()).summary(), HasSubstr("given to provable()"));
  Plan none = small_sale();
  none.prove = 0;
  EXPECT_THROW(static_cast<void>(verify(plain, none)), reference::InvalidInput);
}

}  // namespace
}  // namespace tducb::checker::proving_test
