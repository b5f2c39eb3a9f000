// A fit leaves most of the time to the search, however slow the subject is. Time here is a fake.
#include <gmock/gmock.h>

#include "properties/auctions.hpp"
#include "properties/timed_subject.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

DoubleReply plain_second_price(const DoubleRequest& request, FixtureState& /*state*/) {
  return second_price_sale(request);
}

/// With a fee for whoever wants more than one unit.
DoubleReply fee_behind_units(const DoubleRequest& request, FixtureState& /*state*/) {
  DoubleReply reply = second_price_sale(request);
  reply.payments[0] += request.capacities[0] > 1 ? request.ceiling / 10 : 0;
  return reply;
}

TEST(SlowFit, StartsItsSearchWithinSecondsAndLeavesItMostOfTheTime) {
  TimedSubject subject(plain_second_price, {.answer_seconds = 0.05});
  const Subjects subjects{{&subject}};
  const TimeSource time = [&] { return subject.now(); };
  double started = 0;
  double ended = 0;
  const auto run = [&](const Plan& complete, const Manner& manner, std::span<const std::string>) {
    started = subject.now();
    Report report = run_plan(subjects, complete, {}, time, manner);
    ended = subject.now();
    return report;
  };
  const Report report =
      aimed_search({.market = "sale", .cases = 150, .fit = true}, {subjects, run, {}, {}, time})
          .report;
  EXPECT_EQ(verdict(report), Verdict::pass) << summary(report);
  EXPECT_LT(started, 10);
  EXPECT_GT(ended - started, 0.75 * subject.now());
}

TEST(SlowFit, NeitherPassesNorAccusesForWantOfTime) {
  for (const double seconds : {1.0, 3.0, 10.0, 30.0, 100.0}) {
    const Report report = TimedSubject(fee_behind_units, {.answer_seconds = 1e-3})
                              .search({.market = "sale", .seconds = seconds, .fit = true});
    EXPECT_NE(verdict(report), Verdict::pass) << seconds << " s\n" << summary(report);
  }
  for (const double seconds : {1.0, 2.0, 5.0, 10.0}) {
    const Report report =
        TimedSubject(plain_second_price, {.answer_seconds = 5e-3, .start_seconds = 0.3})
            .search({.market = "sale", .seconds = seconds, .fit = true});
    EXPECT_NE(verdict(report), Verdict::violation) << seconds << " s\n" << summary(report);
  }
  TimedSubject honest(plain_second_price, {.answer_seconds = 1e-3});
  EXPECT_EQ(verdict(honest.search({.market = "sale", .seconds = 30, .fit = true})), Verdict::pass);
  EXPECT_LT(honest.now(), 1.15 * 30);
}

}  // namespace
}  // namespace tducb::checker
