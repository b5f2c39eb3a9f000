// The tie by symbols: Z3 on the paths of the shipped template.
#include <gmock/gmock.h>

#include <iostream>
#include <set>

#include "cli/support/sandbox.hpp"
#include "proofs/mutants.hpp"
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
    for (const Law law : provable_laws) {
      const Result result = prove(shipped(Rule::td_ucb), law, workers);
      std::cout << name(law) << ", " << workers << ": " << result.explanation << '\n';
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

TEST(Symbols, ThePathsOfASortReachEveryOrder) {
  z3::context context;
  std::vector<Real> bids;
  for (const char* name : {"a", "b", "c", "d"}) {
    bids.emplace_back(context.real_const(name));
  }
  std::set<std::vector<std::size_t>> orders;
  Paths(context.bool_val(true), 0).for_each([&] {
    orders.insert(reference::merit_order(bids));
    return true;
  });
  EXPECT_EQ(orders.size(), 24U);
}

TEST(Symbols, UnknownIsNotAPass) {
  const Result result = prove(shipped(Rule::td_ucb), Law::dsic, 2, 1);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.explanation, HasSubstr("Z3"));

  // This time the branches are decided, and only the claim is beyond the solver.
  z3::context context;
  const z3::expr x = context.real_const("x");
  const z3::func_decl f = context.function("f", context.real_sort(), context.real_sort());
  Paths paths(x > 0, 0);
  EXPECT_THROW(paths.for_each([&] { return !paths.refute(f(x) > 0); }), Undecided);
}

TEST(Symbols, AnEmptyPremiseIsNotAPass) {
  z3::context context;
  EXPECT_THROW(Paths(context.bool_val(false), 0).for_each([] { return true; }), Undecided);
}

TEST(Symbols, CodeThatDoesNotRepeatItselfIsNotAPass) {
  Clearing fickle = shipped(Rule::td_ucb);
  fickle.on_symbols = [calls = 0](const reference::BasicAuction<Real>& auction) mutable {
    static_cast<void>(auction.demand < Real(++calls));
    return reference::td_ucb(auction);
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
