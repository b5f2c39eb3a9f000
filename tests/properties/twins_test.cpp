// No flawed twin of a careless auction passes, under a fit or under the advice that it is given,
// and the auction itself does. A twin has one flaw, in one place, at one scale. Each run takes a
// part of them, and TDUCB_ALL_TWINS=1 takes all.
#include <gmock/gmock.h>

#include "basics/words.hpp"
#include "properties/careless.hpp"

namespace tducb::checker {
namespace {

struct Scale {
  std::string name;
  std::optional<Rational> floor;
  std::optional<Rational> ceiling;
  std::optional<Rational> supply;
};

std::vector<Scale> scales_for(const Careless& honest) {
  std::vector<Scale> scales{{"any prices"},
                            {"tiny prices", {}, reference::fraction(1, 10'000)},
                            {"ordinary prices", {}, 100},
                            {"large prices", {}, 200'000},
                            {"a narrow range", 1'000'000, 1'000'020},
                            {"a vast supply", {}, 100, 100'000'000}};
  std::erase_if(scales, [&](const Scale& scale) {
    const double range =
        reference::to_double(scale.ceiling.value_or(100) - scale.floor.value_or(0));
    return honest.error * (honest.error < 0.01 ? 1000 : 20) > range ||
           scale.ceiling > Rational(honest.highest_price) ||
           (scale.supply && (honest.market != "sale" || honest.name == "WholeUnits"));
  });
  return scales;
}

Plan plan_at(const Careless& honest, const Scale& scale) {
  Plan plan{.market = honest.market,
            .cases = 40,
            .fail_fast = true,
            .floor = scale.floor,
            .ceiling = scale.ceiling};
  if (scale.supply) {
    plan.supply = {*scale.supply, *scale.supply};
  }
  return plan;
}

/// Where a flaw hides. Each is what some narrowing would leave out.
std::vector<std::pair<std::string, Condition>> places_for(const Careless& honest,
                                                          const Scale& scale) {
  using R = const DoubleRequest&;
  std::vector<std::pair<std::string, Condition>> places{
      {"everywhere", [](R) { return true; }},
      {"at fractional prices", [](R r) { return has_fraction(r.bids); }}};
  if (honest.market != "double") {
    places.emplace_back("for a lone bidder", is_lone);
  }
  if (!scale.floor) {
    places.emplace_back("beside a bid of zero", has_zero_bid);
  }
  if (honest.market == "slots") {
    places.emplace_back("with several slots", [](R r) { return r.slots.size() > 1; });
    places.emplace_back("with fractional weights", [](R r) { return has_fraction(r.weights); });
  } else if (honest.market != "budget") {
    places.emplace_back("with a capacity over 1",
                        [](R r) { return std::ranges::max(r.capacities) > 1; });
  }
  if ((honest.market == "sale" || honest.market == "procurement") && !scale.supply) {
    places.emplace_back("with fractional capacities",
                        [](R r) { return has_fraction(r.capacities); });
    places.emplace_back("with more than one unit",
                        [](R r) { return r.supply.value_or(0) + r.demand.value_or(0) > 1; });
  }
  if (!scale.ceiling) {
    places.emplace_back("at large prices",
                        [](R r) { return r.ceiling > 2000 && r.ceiling <= 100'000; });
  }
  if (!scale.ceiling && honest.error < 0.01) {
    places.emplace_back("at tiny prices", [](R r) { return r.ceiling < 1; });
  }
  return places;
}

/// Changes one offer's share or payment, so as to break the law.
void spoil(const std::string& law, const DoubleRequest& request, std::size_t at,
           DoubleReply& reply) {
  const bool buys =
      request.sides.empty() ? !request.demand && !request.budget : request.sides[at] == Side::buy;
  const double range = request.ceiling - request.floor;
  double& share = reply.allocation[at];
  double& payment = reply.payments[at];
  if (law == "dsic") {
    payment += (share * request.bids[at] - payment) / 4;
  } else if (law == "ir") {
    payment = share * request.bids[at] + (buys ? range : -range) / 10;
  } else if (law == "limits") {
    share = share > 0 ? 2 * std::max(request.capacities[at], share) + 1 : 0;
  } else if (law == "budget") {
    payment += buys ? 0 : share * range / 10 + 1.1 * request.budget.value_or(0);
  } else {
    payment += share * range / 10;
  }
}

Mechanism twin_of(const Careless& honest, const std::string& law, const Condition& is_flawed) {
  return [=](const DoubleRequest& request) {
    DoubleReply reply = (is_flawed(request) ? honest.mechanism : honest.program())(request);
    for (std::size_t at = 0; at < request.bids.size() && is_flawed(request); ++at) {
      spoil(law, request, at, reply);
    }
    return reply;
  };
}

bool takes_all() { return std::getenv("TDUCB_ALL_TWINS") != nullptr; }

class Twins : public ::testing::TestWithParam<Careless> {};

TEST_P(Twins, TheHonestOnePassesUnderItsFitAndItsRemedy) {
  const Program program(GetParam().program());
  std::size_t count = GetParam().name.size();
  for (const Scale& scale : scales_for(GetParam())) {
    if (++count % 3 != 0 && scale.ceiling && !takes_all()) {
      continue;
    }
    Plan plan = plan_at(GetParam(), scale);
    const Result plain = verify(program, plan);
    EXPECT_TRUE(plain.verdict() == Verdict::pass || !plain.remedy().empty()) << scale.name << '\n'
                                                                             << plain.summary();
    EXPECT_EQ(Result::from_json(plain.json()).json(), plain.json());
    const Result mended = verify(program, following(plan, plain.remedy()));
    EXPECT_TRUE(mended.verdict() == Verdict::pass && mended.remedy().empty())
        << scale.name << ' ' << spaced(plain.remedy()) << '\n'
        << mended.summary();
    plan.fit = true;
    const Result fitted = verify(program, plan);
    EXPECT_EQ(fitted.verdict(), Verdict::pass) << scale.name << '\n' << fitted.summary();
    EXPECT_EQ(Result::from_json(fitted.json()).json(), fitted.json());
    EXPECT_EQ(verify(program, following(plan, fitted.fitted())).verdict(), Verdict::pass)
        << scale.name << '\n'
        << fitted.summary();
  }
  Plan plan = plan_at(GetParam(), {});
  plan.fit = true;
  EXPECT_EQ(compare(program, program, plan).verdict(), Verdict::pass);
}

TEST_P(Twins, NoFlawedOnePassesUnderItsFitOrItsRemedy) {
  const Careless& honest = GetParam();
  std::vector<std::string> laws{"dsic", "ir", "limits", "agreement"};
  if (honest.market == "double" || honest.market == "budget") {
    laws.emplace_back("budget");
  }
  // A prime, so that the part has each law, place and scale in turn.
  const std::size_t period = takes_all() ? 1 : 13;
  std::size_t count = honest.name.size();
  for (const Scale& scale : scales_for(honest)) {
    for (const auto& [place, is_flawed] : places_for(honest, scale)) {
      for (const std::string& law : laws) {
        if (++count % period != 0) {
          continue;
        }
        SCOPED_TRACE(::testing::Message() << law << ' ' << place << ", at " << scale.name);
        const Program twin(twin_of(honest, law, is_flawed));
        const auto search = [&](const Plan& plan) {
          return law == "agreement" ? compare(twin, Program(honest.mechanism), plan)
                                    : verify(twin, plan);
        };
        Plan plan = plan_at(honest, scale);
        plan.laws = law == "limits" ? std::vector{law} : std::vector<std::string>{law, "limits"};
        if (const std::vector<std::string> remedy = search(plan).remedy(); !remedy.empty()) {
          EXPECT_NE(search(following(plan, remedy)).verdict(), Verdict::pass) << spaced(remedy);
        }
        plan.fit = true;
        const Result fitted = search(plan);
        EXPECT_TRUE(fitted.verdict() == Verdict::violation && fitted.verdict(law) != Verdict::pass)
            << fitted.summary();
      }
    }
  }
  RecordProperty("twins", static_cast<int>(count - honest.name.size()));
}

INSTANTIATE_TEST_SUITE_P(Each, Twins, ::testing::ValuesIn(careless_subjects()),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace tducb::checker
