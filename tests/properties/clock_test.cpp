// A subject's speed and the machine's load change no verdict. Time here is a fake, which moves only
// when the subject answers.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "formats/documents.hpp"
#include "markets/table.hpp"
#include "properties/auctions.hpp"
#include "properties/timed_subject.hpp"
#include "results/verdict.hpp"
#include "search/shrinking/shrink.hpp"
#include "td_ucb/exact_engine.hpp"

namespace tducb::checker {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

const Machine idle_machine;
const Machine busy_machine{.answer_seconds = 3e-5, .start_seconds = 0.6, .stalls_in_1000 = 20};
const Machine slow_machine{.answer_seconds = 1e-3, .start_seconds = 5, .stalls_in_1000 = 20};

DoubleReply second_lowest(const DoubleRequest& request, FixtureState& /*state*/) {
  return hire_cheapest(request, [](double, double next) { return next; });
}

DoubleReply pays_the_bid(const DoubleRequest& request, FixtureState& /*state*/) {
  return hire_cheapest(request, [](double bid, double) { return bid; });
}

/// The second price on average, though nearly every answer pays the bid.
DoubleReply rare_jackpot(const DoubleRequest& request, FixtureState& state) {
  return hire_cheapest(request, [&](double bid, double next) {
    return bid + (state.random() % 500 == 0 ? 500 * (next - bid) : 0);
  });
}

/// Pays at least the highest second price that it has ever seen.
DoubleReply remembers_most(const DoubleRequest& request, FixtureState& state) {
  return hire_cheapest(
      request, [&](double, double next) { return state.highest = std::max(state.highest, next); });
}

/// Pays a tenth over the bid at most, and keeps that price for as long as the rivals' bids stay.
DoubleReply caches_its_price(const DoubleRequest& request, FixtureState& state) {
  std::vector<double> rivals = request.bids;
  rivals.erase(std::ranges::min_element(rivals));
  return hire_cheapest(request, [&](double bid, double next) {
    return state.cache.try_emplace(rivals, std::min(1.1 * bid, next)).first->second;
  });
}

Plan plan_of_one_job(std::uint64_t seed, std::optional<double> seconds = {}) {
  return {.market = "procurement",
          .laws = {"dsic", "ir"},
          .seed = seed,
          .cases = 24,
          .seconds = seconds,
          .bidders = Range<std::size_t>{2, 3},
          .quantities = Quantities::unit,
          .ceiling = 100,
          .demand = Range<Rational>{1, 1}};
}

Report search_on(const Machine& machine, Fixture fixture, std::uint64_t seed,
                 std::optional<double> seconds = {}) {
  return TimedSubject(fixture, machine).search(plan_of_one_job(seed, seconds));
}

/// All of a result but the number of repeats, and the caveat that goes with it.
std::string without_repeats(Report report) {
  for (LawResult& result : report.laws) {
    if (result.counterexample && result.counterexample->few_repeats) {
      result.counterexample->few_repeats.reset();
      result.counterexample->notes.pop_back();
    }
  }
  return json::pretty(report_json(report));
}

struct Known {
  const char* name;
  Fixture fixture;
  Verdict verdict;
};

class FakeClock : public ::testing::TestWithParam<Known> {};

TEST_P(FakeClock, WithoutALimitSpeedChangesOnlyTheRepeats) {
  const Report idle = search_on(idle_machine, GetParam().fixture, 1);
  EXPECT_EQ(verdict(idle), GetParam().verdict) << summary(idle);
  EXPECT_EQ(caveat(idle), "");
  EXPECT_EQ(json::pretty(report_json(search_on(busy_machine, GetParam().fixture, 1))),
            json::pretty(report_json(idle)));
  EXPECT_EQ(without_repeats(search_on(slow_machine, GetParam().fixture, 1)), without_repeats(idle));
}

TEST_P(FakeClock, ALimitOnlyMakesAVerdictInconclusiveOrGivesItACaveat) {
  std::uint64_t seed = 0;
  for (const double seconds : {0.01, 5.1, 6.0, 10.0, 30.0, 100.0}) {
    const Report cut = search_on(slow_machine, GetParam().fixture, ++seed, seconds);
    EXPECT_TRUE(verdict(cut) == GetParam().verdict || verdict(cut) == Verdict::inconclusive ||
                (verdict(cut) == Verdict::violation && !caveat(cut).empty()))
        << seconds << " s\n"
        << summary(cut);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, FakeClock,
                         ::testing::Values(Known{"honest", second_lowest, Verdict::pass},
                                           Known{"flawed", pays_the_bid, Verdict::violation},
                                           // So few cases cannot see a gain beneath such jackpots.
                                           Known{"lottery", rare_jackpot, Verdict::inconclusive},
                                           Known{"cache", caches_its_price, Verdict::inconclusive},
                                           Known{"memory", remembers_most, Verdict::inconclusive}),
                         [](const auto& row) { return std::string(row.param.name); });

TEST(Lottery, ThatIsSlowToStartIsNeverAccused) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const Report report = search_on({.start_seconds = 0.6}, rare_jackpot, seed);
    EXPECT_NE(verdict(report), Verdict::violation) << summary(report);
  }
}

TEST(Lottery, ThatIsSlowAndRareIsNeverAccusedWithoutACaveat) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const Report report = search_on({.answer_seconds = 2e-3}, rare_jackpot, seed, 3 * seed);
    EXPECT_TRUE(verdict(report) != Verdict::violation ||
                headline(report).find("lottery") != std::string::npos)
        << summary(report);
  }
}

TEST(Memory, ACacheThatHidesPayAsBidIsFoundInAFreshProcess) {
  const Fixture cached_bid = [](const DoubleRequest& request, FixtureState& state) {
    std::vector<double> rivals = request.bids;
    rivals.erase(std::ranges::min_element(rivals));
    return hire_cheapest(request, [&](double bid, double) {
      return std::max(bid, state.cache.try_emplace(rivals, bid).first->second);
    });
  };
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    EXPECT_NE(verdict(search_on(idle_machine, cached_bid, seed)), Verdict::pass);
    EXPECT_TRUE(search_on(idle_machine, caches_its_price, seed).memory);
  }
}

TEST(Memory, ThatNoRepeatedQuestionShowsIsFoundToo) {
  // Truthful for whoever comes first, at a price that the first bid sets.
  const Fixture posts_once = [](const DoubleRequest& request, FixtureState& state) {
    const double price =
        state.cache.try_emplace({request.bids.back()}, (request.bids[0] + 100) / 2).first->second;
    DoubleReply reply = nothing_for(request);
    reply.allocation[0] = request.bids[0] <= price ? 1 : 0;
    reply.payments[0] = reply.allocation[0] * price;
    return reply;
  };
  const Report report = search_on(idle_machine, posts_once, 1);
  ASSERT_TRUE(report.memory) << summary(report);
  EXPECT_NE(report.memory->answer_after, report.memory->answer_otherwise);
}

TEST(Memory, OfACallableIsSaidToBeUnchecked) {
  const Program program([](const DoubleRequest& request) {
    return hire_cheapest(request, [](double, double next) { return next; });
  });
  EXPECT_THAT(verify(program, plan_of_one_job(1)).summary(),
              AllOf(HasSubstr("a cache was not checked"), HasSubstr("Verdict: pass")));
}

TEST(TimeLimit, LeavesASlowHonestSubjectInconclusive) {
  EXPECT_THAT(headline(search_on({.answer_seconds = 0.05}, second_lowest, 1, 2)),
              AllOf(HasSubstr("inconclusive"), HasSubstr("give it more")));
}

TEST(TimeLimit, LeavesALongHorizonInconclusive) {
  const std::shared_ptr<Subject> engine = exact_engine({reference::Rule::td_ucb}, 0);
  const Subjects subjects{{engine.get()}};
  const Plan plan{.laws = {"horizon-dsic"}, .seconds = 2, .horizon = 1'000'000};
  const Report report = run_plan(subjects, completed(plan, subjects), {},
                                 [now = 0.0]() mutable { return now += 0.1; });
  EXPECT_THAT(headline(report), AllOf(HasSubstr("inconclusive"), HasSubstr("give it more")));
}

/// Hires by its cost over a reward that is sampled from what was seen, and pays the bid that would
/// just win.
DoubleReply thompson_sampling(const DoubleJob& job, FixtureState& state) {
  if (job.job == 1) {
    state.random.seed(job.seed);
    state.rewards.assign(job.workers.back() + 1, {1, 1});
  }
  for (const BasicObservation<double>& task : job.observed) {
    ++state.rewards[task.worker][task.reward ? 0 : 1];
  }
  std::vector<std::pair<double, std::size_t>> ranked{{1e9, 0}};
  std::vector<double> draws;
  for (std::size_t place = 0; place < job.bids.size(); ++place) {
    const auto [good, bad] = state.rewards[job.workers[place]];
    const double mean = good / (good + bad);
    const double noise = static_cast<double>(state.random() % 1001) / 1000 - 0.5;
    draws.push_back(std::max(0.01, mean + 2 * noise / std::sqrt(good + bad)));
    ranked.emplace_back(job.bids[place] / draws.back(), place);
  }
  std::ranges::sort(ranked);
  DoubleReply reply = nothing_for(job);
  reply.allocation[ranked[0].second] = 1;
  reply.payments[ranked[0].second] =
      std::min(job.ceiling, ranked[1].first * draws[ranked[0].second]);
  return reply;
}

TEST(TimeLimit, NeverPassesALearnerThatItHadNoPowerToCatch) {
  // A run of 500 jobs takes a Python class about 30 ms.
  const Report report = TimedSubject(thompson_sampling, {.answer_seconds = 0.03})
                            .search({.market = "rounds", .seconds = 10, .in_expectation = true});
  EXPECT_NE(verdict(report), Verdict::pass) << summary(report);
}

TEST(FewRepeats, AreCountedInTheHeadlineAndSurviveStorage) {
  const Report report = search_on({.answer_seconds = 0.05}, pays_the_bid, 1, 5);
  const std::uint64_t repeats = report.laws.front().counterexample.value().few_repeats.value();
  EXPECT_THAT(headline(report),
              AllOf(HasSubstr("only " + std::to_string(repeats) + " equal answers"),
                    HasSubstr("would look the same"), HasSubstr("--in-expectation")));
  EXPECT_EQ(headline(read_report(JsonFile("stored", json::pretty(report_json(report))).root())),
            headline(report));
}

TEST(FewRepeats, AProbeForMemoryThatWasStoppedClearsNothing) {
  const Fixture turns_once = [](const DoubleRequest& request, FixtureState& state) {
    DoubleReply reply = second_lowest(request, state);
    reply.payments.front() += std::exchange(state.highest, 1);
    return reply;
  };
  // Ten seconds are too few answers to see that the new answer sticks.
  const Report report = search_on({.answer_seconds = 1e-3}, turns_once, 1, 10);
  EXPECT_THAT(headline(report),
              AllOf(HasSubstr("inconclusive"), HasSubstr("chance from a memory")));
}

TEST(GivenAuction, ThatIsTooLargeForTheTimeReportsItsBidsAndTheBiddersThatWereFinished) {
  Plan plan = plan_of_one_job(1, 25);
  plan.bidders.reset();
  Request& request = plan.auctions.emplace_back().request;
  request.ceiling = 100;
  request.demand = 1;
  for (int bidder = 0; bidder < 1200; ++bidder) {
    request.bids.emplace_back(10 + bidder % 80 + (bidder > 0 ? 5 : 0));
    request.capacities.emplace_back(1);
  }
  plan.laws = {"ir", "limits"};
  const Report honest = TimedSubject(second_lowest, {.answer_seconds = 0.1}).search(plan);
  EXPECT_EQ(verdict(honest), Verdict::inconclusive);
  EXPECT_EQ(honest.cases, 0U);
  EXPECT_EQ(honest.laws.back().checks, 1200U);
  EXPECT_THAT(honest.unfinished.swept, AllOf(::testing::Gt(0U), ::testing::Lt(1200U)));
  const Report stored = read_report(JsonFile("stored", json::pretty(report_json(honest))).root());
  EXPECT_THAT(summary(stored),
              AllOf(HasSubstr("for " + std::to_string(honest.unfinished.swept) + " of the 1,200"),
                    ::testing::Not(HasSubstr("nothing was checked"))));

  const Fixture hires_two = [](const DoubleRequest& asked, FixtureState& state) {
    DoubleReply reply = second_lowest(asked, state);
    reply.allocation.back() = 2;
    reply.payments.back() = 200;
    return reply;
  };
  const Report flawed = TimedSubject(hires_two, {.answer_seconds = 0.1}).search(plan);
  EXPECT_EQ(verdict(flawed.laws.back(), flawed), Verdict::violation) << summary(flawed);
}

TEST(Shrinking, TriesFewEditsOfABidderWithManyStepsAndAsksTheTimeBeforeEach) {
  const Market& market = *market_named("procurement");
  Question truth = market.question();
  truth.ceiling = 100;
  truth.demand = 5;
  truth.bids.assign(200, 10);
  truth.capacities.assign(200, 1);
  truth.owners.assign(200, 0);
  const auto edits_within = [&](int most) {
    int edits = 0;
    const auto none = [](const Witness&) { return false; };
    EXPECT_FALSE(shrinkable(market, lie_of(truth, {0}), none, [&] { return ++edits < most; })
                     .shrinks()
                     .next());
    return edits;
  };
  EXPECT_LT(edits_within(5000), 1000);
  EXPECT_EQ(edits_within(3), 3);
}

}  // namespace
}  // namespace tducb::checker
