// The test in expectation, calibrated: honest lotteries are not accused, and small cheats are.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "tducb/checker/verify.hpp"

namespace tducb::checker {
namespace {

using ::testing::HasSubstr;

/// A seller's share and its price per unit, given its bid as a part of the ceiling and two draws.
using Lottery = std::pair<double, double> (*)(double bid, double draw, double other);

Result check_lottery(Lottery lottery, std::uint64_t seed, std::uint64_t cases) {
  std::mt19937_64 random(seed);
  const auto uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
  const Program program([&](const DoubleRequest& request) {
    DoubleReply reply;
    for (const double bid : request.bids) {
      const double draw = uniform();
      const auto [share, price] = lottery(bid / request.ceiling, draw, uniform());
      reply.allocation.push_back(share);
      reply.payments.push_back(share * price * request.ceiling);
    }
    return reply;
  });
  return verify(program, {.market = "procurement",
                          .laws = {"dsic", "ir", "monotonicity"},
                          .seed = seed,
                          .cases = cases,
                          .fail_fast = true,
                          .bidders = Range<std::size_t>{1, 3},
                          .quantities = Quantities::unit,
                          .demand = Range<Rational>{1, 1}});
}

std::pair<double, double> random_posted_price(double bid, double draw, double /*other*/) {
  return {bid <= draw ? 1 : 0, draw};
}

const std::vector<Lottery> honest_lotteries{
    random_posted_price,
    // Myerson's price for a chance that falls evenly.
    [](double bid, double draw, double) {
      return std::pair(draw < 1 - bid ? 1.0 : 0.0, (1 + bid) / 2);
    },
    // Three ways to pay the ceiling on average: two rare jackpots, and a bonus that is rare for
    // some.
    [](double bid, double draw, double) {
      return std::pair(1.0, bid + (draw < 0.01 ? 100 * (1 - bid) : 0));
    },
    [](double bid, double draw, double) {
      return std::pair(1.0, bid + (draw < 0.001 ? 1000 * (1 - bid) : 0));
    },
    [](double bid, double draw, double) { return std::pair(1.0, bid + (draw < 1 - bid ? 1 : 0)); },
    // Noise of mean zero, which often makes a single draw a loss.
    [](double bid, double draw, double other) {
      return std::pair(bid <= 0.5 ? 1.0 : 0.0, 0.5 + draw - other);
    }};

class HonestLottery : public ::testing::TestWithParam<std::size_t> {};

TEST_P(HonestLottery, IsNeverAccused) {
  const bool has_jackpot = GetParam() == 2 || GetParam() == 3;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const Result result = check_lottery(honest_lotteries[GetParam()], seed, 16);
    // Beneath a jackpot, so few cases could miss a large gain, and must say so.
    const bool is_blind =
        has_jackpot && result.summary().find("could have been missed") != std::string::npos;
    ASSERT_EQ(result.verdict(), is_blind ? Verdict::inconclusive : Verdict::pass)
        << "seed " << seed << '\n'
        << result.summary();
    ASSERT_THAT(result.summary(), HasSubstr("smallest gain that the search could have seen"));
  }
}

INSTANTIATE_TEST_SUITE_P(Chance, HonestLottery,
                         ::testing::Range<std::size_t>(0, honest_lotteries.size()));

TEST(Chance, MoreCasesGiveThePowerThatTheyAreAdvisedFor) {
  const Lottery bonus = [](double bid, double draw, double) {
    return std::pair(1.0, bid + (draw < 0.25 ? 4 * (1 - bid) : 0));
  };
  EXPECT_THAT(check_lottery(bonus, 1, 16).summary(),
              HasSubstr("needs less than 10%; give it more --cases"));
  EXPECT_EQ(check_lottery(bonus, 1, 700).verdict(), Verdict::pass);
}

TEST(Chance, ACheatInOneAnswerOfTwentyIsCaught) {
  const Lottery cheat = [](double bid, double draw, double) {
    return std::pair(1.0, draw < 0.05 ? bid : 1);
  };
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Result result = check_lottery(cheat, seed, 300);
    EXPECT_THAT(result.violation("dsic").value().explanation, HasSubstr("in expectation"));
  }
}

TEST(Chance, ACheatOfTwiceTheStatedSizeIsCaughtInsideALottery) {
  const std::string honest = check_lottery(random_posted_price, 1, 300).json();
  const std::string key = "\"smallest_visible_gain\": ";
  const double visible = std::stod(honest.substr(honest.find(key) + key.size()));
  ASSERT_LT(visible, 0.05);
  // The lottery's price, plus a bonus to the hired that grows with the bid. At a cost of 0, bidding
  // b then gains (1 - b) * k * b - b^2 / 2, which at its best is k^2 / (4k + 2).
  static double bonus = 0;
  bonus = 4 * visible + std::sqrt(16 * visible * visible + 4 * visible);
  const Lottery cheat = [](double bid, double draw, double) {
    return std::pair(bid <= draw ? 1.0 : 0.0, draw + bonus * bid);
  };
  EXPECT_EQ(check_lottery(cheat, 1, 300).verdict("dsic"), Verdict::violation);
}

}  // namespace
}  // namespace tducb::checker
