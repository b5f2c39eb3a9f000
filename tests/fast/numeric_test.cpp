// The arithmetic under the guarantees, against rationals.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "clearing/supply.hpp"
#include "fast/exact_twins.hpp"
#include "fast/instruction_sets.hpp"
#include "numeric/ball.hpp"
#include "numeric/exact_sum.hpp"

namespace tducb::fast {
namespace {

using reference::Rounding;
using reference::to_double;

class Numeric : public testing::Test {
 protected:
  /// Positive, often with long runs of equal bits, where carries and ties happen.
  double number(int exponents) {
    const std::uint64_t pattern = random_();
    const std::array<std::uint64_t, 3> bits{pattern, pattern >> (random_() % 64),
                                            ~(pattern >> (random_() % 64))};
    return std::ldexp(1 + static_cast<double>(bits[random_() % 3] >> 12U) * 0x1p-52,
                      static_cast<int>(random_() % exponents) - exponents / 2);
  }

  Fine fine() {
    const double high = number(4);
    return {two_sum(high, high * 0x1p-54 * (number(2) - 1))};
  }

 private:
  std::mt19937_64 random_{1};
};

Rational middle(const Fine& ball) {
  return from_double(ball.middle.high) + from_double(ball.middle.low);
}

bool encloses(const Fine& ball, const Rational& truth) {
  return abs(middle(ball) - truth) <= from_double(ball.radius) &&
         from_double(ball.lower()) <= truth && truth <= from_double(ball.upper());
}

TEST_F(Numeric, AnExactSumRoundsOnlyOnce) {
  for (int round = 0; round < 3000; ++round) {
    ExactSum sum;
    ExactSum early;
    Rational truth;
    Rational early_truth;
    for (int count = 0; count < 8; ++count) {
      const double term = count == 5 ? -sum.rounded() : number(1 + round % 400) * (count % 3 - 1);
      sum.add(term);
      truth += from_double(term);
      ASSERT_EQ(sum.rounded(), to_double(truth));
      if (count == 2) {
        early = sum;
        early_truth = truth;
      }
    }
    sum.subtract(early);
    ASSERT_EQ(sum.rounded(), to_double(truth - early_truth));
  }
}

TEST_F(Numeric, ABitFarBelowBreaksATieInAnExactSum) {
  ExactSum sum(0x1p100);
  sum.add(0x1p47);
  EXPECT_EQ(sum.rounded(), 0x1p100);
  sum.add(0x1p-252);
  EXPECT_EQ(sum.rounded(), 0x1p100 + 0x1p48);
}

TEST_F(Numeric, ASupplyIsTakenFromANeedToTheLastBit) {
  for (std::size_t count = 1; count < 1500; count += 37) {
    const auto keys = allocate_padded<double>(count);
    const auto capacities = allocate_padded<double>(count);
    Offers offers{keys.get(), capacities.get()};
    double estimate = 0;
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = static_cast<double>(i % 3);
      capacities[i] = number(1 + static_cast<int>(count % 400));
      estimate += keys[i] <= 1 ? capacities[i] : 0;
    }
    offers.end_at(count);
    on_every_instruction_set([&] {
      ExactSum need;
      subtract_supply(offers, 1, estimate, need);
      for (std::size_t i = 0; i < count; ++i) {
        need.add(keys[i] <= 1 ? capacities[i] : 0);
      }
      ASSERT_EQ(need.rounded(), 0) << count << " offers";
    });
  }
}

TEST_F(Numeric, ProductsAndQuotientsRoundAsTheySay) {
  for (int round = 0; round < 5000; ++round) {
    const double a = number(400);
    const double b = number(400);
    const double c = round % 4 == 0 ? b : number(400);
    const Rational product = from_double(a) * from_double(b);
    ASSERT_EQ(product_rounded_up(a, b), to_double(product, Rounding::up));
    ASSERT_EQ(quotient_rounded_down(two_product(a, b), c),
              to_double(product / from_double(c), Rounding::down));
  }
}

TEST_F(Numeric, BallsEncloseTheResultOfEachOperation) {
  for (int round = 0; round < 10'000; ++round) {
    const Fine a = fine();
    const Fine b = fine();
    ASSERT_TRUE(encloses(a + b, middle(a) + middle(b)));
    ASSERT_TRUE(encloses(a - b, middle(a) - middle(b)));
    ASSERT_TRUE(encloses(a * b, middle(a) * middle(b)));
    ASSERT_TRUE(encloses(a / b, middle(a) / middle(b)));
    ASSERT_TRUE(encloses(square_root(a) * square_root(a), middle(a)));
  }
}

TEST_F(Numeric, TheLogarithmUndoesTheExponentialToNearlyAllBits) {
  for (int round = 0; round < 500; ++round) {
    const Fine x = exactly<Fine>(std::min(number(1 + round % 40), 100.0));
    const Fine back = log_one_plus(exp_minus_one(x));
    ASSERT_TRUE(encloses(back, middle(x)));
    ASSERT_LT(back.radius, 0x1p-96 * x.nearest());
  }
  const Rational log_of_ten =
      reference::parse_number("2.30258509299404568401799145468436420760110");
  EXPECT_TRUE(encloses(log_one_plus(exactly<Fine>(9)), log_of_ten));
}

}  // namespace
}  // namespace tducb::fast
