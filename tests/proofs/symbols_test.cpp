// The tie by symbols: Z3 on the paths of the shipped template.
#include <gmock/gmock.h>

#include <iostream>
#include <set>

#include "cli/support/sandbox.hpp"
#include "proofs/mutants.hpp"
#include "symbols/path.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::symbolic {
namespace {

using properties::Law;
using properties::Verdict;
using reference::Rule;
using ::testing::HasSubstr;

template <class Function>
Clearing on_both(const Function& clear) {
  return {clear, clear};
}

TEST(Symbols, TheLawsHoldOnEveryPathUpToFourWorkers) {
  for (std::size_t workers = 1; workers <= 4; ++workers) {
    const std::vector<Result> results = prove(shipped(Rule::td_ucb), provable_laws, workers);
    ASSERT_EQ(results.size(), provable_laws.size());
    for (const Result& result : results) {
      std::cout << workers << ": " << result.explanation << '\n';
      EXPECT_EQ(result.verdict, Verdict::pass);
      EXPECT_GT(result.paths, workers);
    }
  }
}

TEST(Symbols, TheSupplyCurveAgreesOnEveryPath) {
  for (const Rule rule :
       {Rule::td_ucb, Rule::td_ucb_as_printed, Rule::sw_greedy, Rule::uniform_price}) {
    for (std::size_t workers = 1; workers <= (rule == Rule::td_ucb ? 4 : 3); ++workers) {
      const Result result = prove(shipped_on_curve(rule), Law::agreement, workers);
      std::cout << name(rule) << ", " << workers << ": " << result.explanation << '\n';
      EXPECT_EQ(result.verdict, Verdict::pass);
      EXPECT_GT(result.paths, workers);
    }
  }
}

TEST(Symbols, TheExactEngineConfirmsALieUnderEachComparisonRule) {
  for (const Rule rule : {Rule::td_ucb_as_printed, Rule::sw_greedy, Rule::uniform_price}) {
    SCOPED_TRACE(name(rule));
    const Result result = prove(shipped(rule), Law::dsic, 3);
    ASSERT_EQ(result.verdict, Verdict::violation) << result.explanation;
    const reference::Auction& truth = result.counterexample->auction;
    const Lie& lie = result.counterexample->lie.value();
    reference::Auction reported = truth;
    reported.bids[lie.worker] = lie.bid;
    const auto utility = [&](const reference::Auction& auction, Rule by) {
      const reference::Outcome outcome = reference::clear(auction, by);
      return outcome.payments[lie.worker] - truth.bids[lie.worker] * outcome.allocation[lie.worker];
    };
    EXPECT_GT(utility(reported, rule), utility(truth, rule));
    EXPECT_LE(utility(reported, Rule::td_ucb), utility(truth, Rule::td_ucb));
  }
}

TEST(Symbols, EachFlawInTheHeaderIsCaught) {
  std::set<std::pair<Law, std::size_t>> controls;  // Many flaws share one.
  for (const auto& [flaw, clearing, law, workers] : testing::mutants()) {
    SCOPED_TRACE(flaw);
    const Result result = prove(clearing, law, workers);
    EXPECT_EQ(result.verdict, Verdict::violation) << result.explanation;
    if (controls.emplace(law, workers).second) {
      EXPECT_EQ(prove(testing::unchanged(law), law, workers).verdict, Verdict::pass);
    }
    if (workers > 1) {
      EXPECT_EQ(prove(clearing, law, workers - 1).verdict, Verdict::pass);
    }
  }
}

TEST(Symbols, AFlawAtOneBidOfTheLastWorkerIsCaught) {
  const auto bonus = []<class Number>(const reference::BasicAuction<Number>& auction) {
    auto outcome = reference::td_ucb(auction);
    const Number scaled = Number(7) * auction.bids.back();
    if (!(scaled < Number(123456)) && !(Number(123456) < scaled)) {
      outcome.payments.back() = outcome.payments.back() + Number(1);
    }
    return outcome;
  };
  const Result result = prove(on_both(bonus), Law::dsic, 2);
  ASSERT_EQ(result.verdict, Verdict::violation) << result.explanation;
  EXPECT_EQ(result.counterexample->lie->worker, 1U);
  EXPECT_EQ(result.counterexample->lie->bid, reference::fraction(123456, 7));
}

TEST(Symbols, ClearingsThatDifferFromTdUcbCanPassToo) {
  const auto with_fee = []<class Number>(const reference::BasicAuction<Number>& auction) {
    auto outcome = reference::td_ucb(auction);
    outcome.payments.back() = outcome.payments.back() + auction.ceiling;
    return outcome;
  };
  EXPECT_EQ(prove(on_both(with_fee), Law::dsic, 2).verdict, Verdict::pass);
}

TEST(Symbols, AFlawAtOneCapacityOrDemandIsCaught) {
  const auto short_of_work = []<class Number>(const reference::BasicAuction<Number>& auction) {
    auto outcome = reference::td_ucb(auction);
    if (Number(7) * auction.capacities.back() == Number(123456) && auction.demand == Number(3)) {
      outcome.allocation.back() = Number(0);
    }
    return outcome;
  };
  const Result result = prove(on_both(short_of_work), Law::feasibility, 2);
  ASSERT_EQ(result.verdict, Verdict::violation) << result.explanation;
  EXPECT_EQ(result.counterexample->auction.capacities.back(), reference::fraction(123456, 7));
  EXPECT_EQ(result.counterexample->auction.demand, 3);
}

TEST(Symbols, ThePathsOfASortReachEveryOrder) {
  std::set<std::vector<std::size_t>> orders;
  const auto sort = [&](const std::vector<Symbol>& bids) {
    orders.insert(reference::merit_order(bids));
    return checker::SymbolReply{bids, bids};
  };
  const checker::Clock clock;
  checker::symbolic::Solver solver(clock, {});
  solver.begin("Any bids", 4, 0);
  solver.cover([&](const auto& bids) { return checker::symbolic::trace(sort, bids, 4).condition; });
  EXPECT_EQ(orders.size(), 24U);
}

TEST(Symbols, UnknownIsNotAPass) {
  // With more steps the branches are decided, and only the claims are beyond the solver.
  std::set<std::string> explanations;
  for (std::uint64_t steps = 1; steps < 100'000; steps *= 2) {
    const Result result = prove(shipped(Rule::td_ucb), std::array{Law::dsic}, 2, steps).front();
    EXPECT_EQ(result.verdict == Verdict::pass, result.explanation.starts_with("holds"));
    explanations.insert(result.explanation);
  }
  EXPECT_THAT(explanations,
              ::testing::IsSupersetOf(
                  {"the solver ran out of steps",
                   "the solver ran out of steps, on a product or a quotient of prices"}));
}

TEST(Symbols, CodeThatDoesNotRepeatItselfIsNotAPass) {
  Clearing fickle = shipped(Rule::td_ucb);
  fickle.on_symbols = [calls = 0](const reference::BasicAuction<Symbol>& auction) mutable {
    auto outcome = reference::td_ucb(auction);
    outcome.payments.back() += calls++;
    return outcome;
  };
  EXPECT_EQ(prove(fickle, Law::ir, 1).verdict, Verdict::inconclusive);
}

TEST(Symbols, AnUnconfirmedCounterexampleIsNoAccusation) {
  for (const auto& [flaw, clearing, law, workers] : testing::mutants()) {
    const Result result =
        prove({clearing.on_symbols, shipped(Rule::td_ucb).on_rationals}, law, workers);
    EXPECT_EQ(result.verdict, Verdict::inconclusive) << flaw;
    EXPECT_THAT(result.explanation, HasSubstr("does not confirm"));
  }
}

TEST(Symbols, ARequestThatWouldCheckNothingIsRefused) {
  EXPECT_THROW(prove(shipped(Rule::td_ucb), Law::dsic, 0), reference::InvalidInput);
  EXPECT_THROW(prove(shipped(Rule::td_ucb), Law::optimality, 1), reference::InvalidInput);
  const testing::Sandbox sandbox;
  for (const std::string arguments : {"", "0", "-1", "2x", "1 vickrey", "1 td-ucb more"}) {
    EXPECT_EQ(sandbox.shell("tducb_symbolic " + arguments).status, 2) << arguments;
  }
}

}  // namespace
}  // namespace tducb::symbolic
