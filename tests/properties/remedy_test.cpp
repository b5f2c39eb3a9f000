// A subject that is careless beyond its own ground gets a remedy that works, or a fit.
#include <gmock/gmock.h>

#include <cmath>

#include "basics/words.hpp"
#include "properties/auctions.hpp"
#include "properties/timed_subject.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

using Mechanism = std::function<DoubleReply(const DoubleRequest&)>;

Mechanism unless(const std::function<bool(const DoubleRequest&)>& is_outside,
                 const Mechanism& mechanism) {
  return [=](const DoubleRequest& request) {
    return is_outside(request) ? throw std::domain_error("not for me") : mechanism(request);
  };
}

Mechanism sale_at(double (*price)(double bid, double next)) {
  return [price](const DoubleRequest& request) { return sell_one(request, price); };
}

bool is_lone(const DoubleRequest& request) { return request.bids.size() < 2; }

double bisected(double /*bid*/, double next) {
  double low = 0;
  double high = std::exp2(std::ceil(std::log2(next + 1))) * 1.1;
  for (int step = 0; step < 80 && high - low > 1e-6; ++step) {
    ((low + high) / 2 >= next ? high : low) = (low + high) / 2;
  }
  return high;
}

DoubleReply posted_halfway(const DoubleRequest& request) {
  DoubleReply reply = nothing_for(request);
  const double price = (request.floor + request.ceiling) / 2;
  if (request.bids[0] <= price) {
    reply.allocation[0] = std::min(request.capacities[0], *request.demand);
    reply.payments[0] = price * reply.allocation[0];
  }
  return reply;
}

DoubleReply one_posted_trade(const DoubleRequest& request) {
  const auto first = [&](Side side) {
    return static_cast<std::size_t>(std::ranges::find(request.sides, side) - request.sides.begin());
  };
  const double price = (request.floor + request.ceiling) / 2;
  DoubleReply reply = nothing_for(request);
  if (request.bids.at(first(Side::buy)) >= price && request.bids.at(first(Side::sell)) <= price) {
    for (const Side side : {Side::buy, Side::sell}) {
      reply.allocation[first(side)] =
          std::min(request.capacities[first(Side::buy)], request.capacities[first(Side::sell)]);
      reply.payments[first(side)] = price * reply.allocation[first(side)];
    }
  }
  return reply;
}

struct Careless {
  std::string name;
  std::string market;
  Mechanism mechanism;
  std::string remedy;
  Verdict verdict = Verdict::violation;
  Quantities quantities = Quantities::any;
};

std::ostream& operator<<(std::ostream& stream, const Careless& subject) {
  return stream << subject.name;
}

std::vector<Careless> careless_subjects() {
  const auto has_zero = [](const DoubleRequest& r) { return std::ranges::count(r.bids, 0.0) > 0; };
  const auto has_fraction = [](const DoubleRequest& r) {
    return std::ranges::any_of(r.bids, [](double b) { return b != std::floor(b); });
  };
  const auto falls_short = [](const DoubleRequest& r) {
    return std::accumulate(r.capacities.begin(), r.capacities.end(), 0.0) < *r.demand;
  };
  const auto has_empty_slot = [](const DoubleRequest& r) { return r.bids.size() < r.slots.size(); };
  const auto has_tie = [](const DoubleRequest& r) {
    return r.bids.size() > 1 && r.bids[0] == r.bids[1];
  };
  const Mechanism slots = [](const DoubleRequest& r) { return vcg_in_slots(r); };
  const auto has_no_loser = [](const DoubleRequest& r) { return r.bids.size() <= r.slots.size(); };
  const Mechanism unweighted = [](DoubleRequest r) {
    std::ranges::fill(r.weights, 1);
    return vcg_in_slots(r);
  };
  constexpr Verdict open = Verdict::inconclusive;
  constexpr Verdict broken = Verdict::violation;
  constexpr Quantities unit = Quantities::unit;
  return {
      {"OneItem", "sale", second_price_sale, "--quantities unit"},
      {"LoneBidder", "sale", unless(is_lone, second_price_sale),
       "--quantities unit --bidders 2..130"},
      {"ZeroBid", "sale", unless(has_zero, second_price_sale), "--floor 1", open, unit},
      {"FractionalPrice", "sale", unless(has_fraction, second_price_sale), "--prices whole", open,
       unit},
      {"Tie", "sale", unless(has_tie, second_price_sale), "--skip-errors", open, unit},
      {"EmptySide", "double", one_posted_trade, "--contested", open},
      {"Shortfall", "procurement", unless(falls_short, posted_halfway), "--contested", open},
      {"EmptySlot", "slots", unless(has_empty_slot, slots), "--contested", open},
      {"Pair", "sale",
       unless([](const DoubleRequest& r) { return r.bids.size() != 2; }, second_price_sale),
       "--quantities unit --bidders 2..2"},
      {"OneSlot", "slots", unless([](const DoubleRequest& r) { return r.slots.size() > 1; }, slots),
       "--slots 1", open},
      {"Unweighted", "slots", unless(has_no_loser, unweighted), "--quantities whole --contested"},
      {"MillionForInfinity", "sale",
       sale_at([](double, double next) { return std::min(next, 1e6); }), "--scales ordinary",
       broken, unit},
      {"Bisection", "sale", sale_at(bisected), "--payment-tolerance 0.00001", broken, unit},
      {"Floats", "sale",
       sale_at([](double, double next) { return static_cast<double>(static_cast<float>(next)); }),
       "--tolerance 0.0000001", broken, unit},
      {"Cents", "sale", sale_at([](double, double next) { return std::round(100 * next) / 100; }),
       "--payment-tolerance 0.005", broken, unit},
      {"WholeMoney", "sale", sale_at([](double, double next) { return std::floor(next); }),
       "--prices whole", broken, unit}};
}

class CarelessSubject : public ::testing::TestWithParam<Careless> {};

TEST_P(CarelessSubject, GetsARemedyAndKeepsItsVerdict) {
  const Careless& subject = GetParam();
  const Result result =
      verify(Program(subject.mechanism),
             {.market = subject.market, .cases = 80, .quantities = subject.quantities});
  EXPECT_EQ(spaced(result.remedy()), subject.remedy) << result.summary();
  EXPECT_THAT(result.summary(), HasSubstr("With " + subject.remedy + ", it passes."));
  EXPECT_EQ(result.verdict(), subject.verdict);
  EXPECT_EQ(Result::from_json(result.json()).json(), result.json());
}

TEST_P(CarelessSubject, PassesWithAFitAndItsFlawedTwinDoesNot) {
  const Careless& subject = GetParam();
  const Plan plan{.market = subject.market, .cases = 40, .fail_fast = true, .fit = true};
  const Result result = verify(Program(subject.mechanism), plan);
  EXPECT_THAT(result.summary(),
              HasSubstr("Verdict: pass. Fitted with " + spaced(result.fitted()) + '.'));
  const Program twin([&](const DoubleRequest& request) {
    DoubleReply reply = subject.mechanism(request);
    for (std::size_t at = 0; at < request.bids.size(); ++at) {
      reply.payments[at] += (reply.allocation[at] * request.bids[at] - reply.payments[at]) / 10;
    }
    return reply;
  });
  EXPECT_EQ(verify(twin, plan).verdict("dsic"), Verdict::violation);
}

INSTANTIATE_TEST_SUITE_P(Each, CarelessSubject, ::testing::ValuesIn(careless_subjects()),
                         ::testing::PrintToStringParamName());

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
