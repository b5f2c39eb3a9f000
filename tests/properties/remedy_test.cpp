// A subject that is careless beyond its own ground gets a remedy that works, or a fit.
#include <gmock/gmock.h>

#include <cmath>

#include "basics/words.hpp"
#include "properties/careless.hpp"
#include "properties/timed_subject.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

TEST(Remedy, IsNotOfferedForAFlaw) {
  const Program prefers_the_first([](const DoubleRequest& request) {
    DoubleRequest favoured = request;
    favoured.bids[0] += 0.5;
    DoubleReply reply = second_price_sale(favoured);
    reply.payments[0] -= 0.5 * reply.allocation[0];
    return reply;
  });
  const Plan plan{.market = "sale",
                  .laws = {"optimality"},
                  .cases = 400,
                  .quantities = Quantities::unit,
                  .ceiling = 100,
                  .supply = Range<Rational>{1, 1}};
  const Result preference = verify(prefers_the_first, plan);
  EXPECT_EQ(preference.verdict(), Verdict::violation);
  EXPECT_THAT(preference.summary(), Not(HasSubstr("tolerance")));
  EXPECT_THAT(preference.remedy(), IsEmpty());
  // As small as rounding to cents, but the payments are not rounded.
  const Program increment(sale_at([](double, double next) { return next + 0.01; }));
  EXPECT_THAT(
      verify(increment, {.market = "sale", .cases = 40, .quantities = Quantities::unit}).remedy(),
      IsEmpty());
  EXPECT_EQ(verify(increment, {.market = "sale", .cases = 40, .fit = true}).verdict(),
            Verdict::violation);
}

TEST(Remedy, LeavesAFlawStandingOnAnOutcomeThatCouldHappen) {
  const Result result = verify(Program(sale_at([](double bid, double) { return bid; })),
                               {.market = "sale", .cases = 40});
  EXPECT_THAT(result.summary(), AllOf(HasSubstr("With --quantities unit, dsic is still violated."),
                                      Not(HasSubstr("could not happen"))));
  EXPECT_GE(result.violation("dsic").value().truth.capacities[0], 1);
}

TEST(Rounding, DoesNotStandInForAFlawBesideIt) {
  const Program program([](const DoubleRequest& request) {
    return sell_one(request, [&](double bid, double next) {
      return std::round(100 * (request.bids.size() == 5 ? bid : next)) / 100;
    });
  });
  for (const Plan& plan : {Plan{.market = "sale", .cases = 60, .quantities = Quantities::unit},
                           Plan{.market = "sale", .cases = 60, .fail_fast = true, .fit = true}}) {
    EXPECT_EQ(verify(program, plan).violation("dsic").value().truth.bids.size(), 5U);
  }
}

TEST(Errors, AreShrunkAndTheRestIsJudged) {
  const Plan plan{.market = "sale", .cases = 40, .quantities = Quantities::unit};
  EXPECT_THAT(verify(Program(unless(is_lone, second_price_sale)), plan).summary(),
              AllOf(HasSubstr("not for me"), HasSubstr("\"ceiling\": 100, \"bids\": [10], "),
                    HasSubstr("sweeps (the share moved")));
  const Mechanism flawed = sale_at([](double bid, double) { return bid; });
  EXPECT_EQ(verify(Program(unless(is_lone, flawed)), plan).verdict("dsic"), Verdict::violation);
}

/// Crashes whenever the last of an odd number of bidders has the highest bid, which no mark of a
/// request foretells.
class Crasher final : public Subject {
 public:
  Crasher()
      : Subject({"crasher", Numbers::doubles,
                 properties::uniform_tolerance(properties::default_tolerance())}) {}

  Answer answer(const Question& question) override {
    if (question.bids.back() == std::ranges::max(question.bids) && question.bids.size() % 2 == 1) {
      ++crashes;
      return lapsed(Lapsed({Lapse::Kind::crash, {"it crashed"}}), question.bids.size());
    }
    return honest_->answer(question);
  }

  std::uint64_t crashes = 0;

 private:
  std::unique_ptr<Subject> honest_ = Program(second_price_sale).subject({});
};

TEST(Errors, ThatAreCrashesEndASearchBeforeTheyTakeAllDay) {
  for (const bool skips : {false, true}) {
    Crasher subject;
    const Subjects subjects{{&subject}};
    const Plan plan{.market = "sale", .quantities = Quantities::unit, .skip_errors = skips};
    const Report report = run_plan(subjects, completed(plan, subjects), {});
    EXPECT_THAT(summary(report), HasSubstr(skips ? "crashed so often" : "it crashed"));
    EXPECT_EQ(verdict(report), skips ? Verdict::pass : Verdict::inconclusive);
    EXPECT_LT(subject.crashes, 700U);
  }
}

TEST(Skips, AreNoOutcomeUnlikeDeclining) {
  const auto beside_zero = [](std::optional<std::string> DoubleReply::*reply_with, double above) {
    return verify(Program([=](const DoubleRequest& request) {
                    DoubleReply reply = second_price_sale(request);
                    if (std::ranges::min(request.bids) <= above * request.ceiling) {
                      reply.*reply_with = "too low";
                    }
                    return reply;
                  }),
                  {.market = "sale",
                   .cases = 40,
                   .quantities = Quantities::unit,
                   .prices = Prices::whole,
                   .floor = 0})
        .summary();
  };
  EXPECT_THAT(beside_zero(&DoubleReply::skip, 0),
              AllOf(HasSubstr("The subject skipped "), HasSubstr("Verdict: pass")));
  EXPECT_THAT(beside_zero(&DoubleReply::skip, 0.5),
              HasSubstr("Verdict: inconclusive: most requests were skipped"));
  EXPECT_EQ(beside_zero(&DoubleReply::error, 0).find("The subject skipped "), std::string::npos);
}

TEST(Fit, KeepsAFlawThatOnlyALoneBidderShows) {
  // It gives too much away to a lone bidder too, so that two bidders would be the easy way out.
  const Program program([](const DoubleRequest& request) {
    DoubleReply reply = second_price_sale(request);
    if (is_lone(request)) {
      reply.allocation[0] = *request.supply > 1 || request.ceiling > 100 ? 2 : 1;
      reply.payments[0] = request.bids[0];
    }
    return reply;
  });
  const Result result = verify(program, {.market = "sale", .cases = 100, .fit = true});
  EXPECT_EQ(result.violation("dsic").value().truth.bids.size(), 1U) << result.summary();
}

TEST(Fit, ChangesNothingThatWasGiven) {
  const Result result =
      verify(Program(second_price_sale),
             {.market = "sale", .cases = 40, .quantities = Quantities::whole, .fit = true});
  EXPECT_EQ(result.verdict("limits"), Verdict::violation);
  EXPECT_THAT(spaced(result.fitted()), Not(HasSubstr("--quantities")));
}

TEST(Fit, GrowsTheBiddersOnlyWhileTheSubjectKeepsUpOnAnyMachineAndShard) {
  const Fixture every_subset = [](const DoubleRequest& request, FixtureState&) {
    return second_price_sale(request);
  };
  std::uint64_t shard = 0;
  for (const double seconds : {1e-7, 1e-6, 1e-5}) {
    const Report report =
        TimedSubject(
            every_subset,
            {.answer_seconds = seconds, .start_seconds = 1, .stalls_in_1000 = 20, .growth = 2})
            .search({.market = "sale", .cases = 60, .shard = {++shard, 3}, .fit = true});
    EXPECT_EQ(headline(report),
              "pass. Fitted with --quantities unit --bidders 1..7 --scales ordinary.");
  }
}

}  // namespace
}  // namespace tducb::checker
