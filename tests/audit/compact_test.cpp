// Compact numbers, and clearing on them, against the reference.
#include <gtest/gtest.h>

#include <cmath>

#include "audit/records.hpp"
#include "tducb/properties/detail/offers.hpp"

namespace tducb::properties::detail {
namespace {

/// Up to 22 digits, so on both sides of what is short, with zeros at either end.
std::string random_numeral(std::mt19937& random) {
  std::string text;
  for (std::size_t count = 1 + random() % 22; count > 0; --count) {
    text += static_cast<char>('0' + (random() % 3 == 0 ? 0 : random() % 10));
  }
  if (random() % 4 != 0) {
    text.insert(random() % (text.size() + 1), ".");
  }
  if (random() % 4 == 0) {
    text += 'e' + std::to_string(static_cast<int>(random() % 100) - 50);
  }
  return random() % 8 == 0 ? '-' + text : text;
}

TEST(CompactNumbers, AreTheReferencesNumbers) {
  std::mt19937 random(1);
  CompactNumber last;
  int short_ones = 0;
  constexpr int count = 20'000;
  for (int trial = 0; trial < count; ++trial) {
    const std::string text = random_numeral(random);
    const Rational value = reference::parse_number(text);
    for (const CompactNumber& number : {CompactNumber::parse(text), CompactNumber(value)}) {
      ASSERT_EQ(number.exact(), value) << text;
      ASSERT_EQ(number.nearest(), reference::to_double(value)) << text;
      ASSERT_LE(abs(reference::from_double(number.roughly()) - value),
                abs(value) * reference::from_double(0x1p-51))
          << text;
      ASSERT_EQ(number.fraction_text(), reference::to_string(value)) << text;
      ASSERT_EQ(number <=> last, value.compare(last.exact()) <=> 0) << text;
      ASSERT_EQ(number == last, value == last.exact()) << text;
      if (std::string decimal; number.is_short()) {
        number.append_decimal(decimal);
        ASSERT_EQ(decimal, reference::to_plain_decimal(value)) << text;
        ++short_ones;
      }
      last = number;
    }
  }
  EXPECT_GT(short_ones, count);
  EXPECT_LT(short_ones, 2 * count - 1000);
}

TEST(CompactNumbers, TellApartWhatDoublesCannot) {
  EXPECT_LT(CompactNumber::parse("0.999999999999999999"), CompactNumber::parse("1"));
  EXPECT_GT(CompactNumber::parse("1.00000000000000001"), CompactNumber::parse("1"));
  EXPECT_LT(CompactNumber::parse("0.333333333333333333"), CompactNumber::parse("1/3"));
}

TEST(CompactNumbers, ReadNothingThatIsNoNumber) {
  for (const char* text : {"", ".", "e5", "1e", "1e+", "1e+-2", "1e999", "1.2.3", "1,5",
                           "0.1234567:", "0.1234567/9", "1 "}) {
    EXPECT_FALSE(CompactNumber().read_short(text)) << text;
  }
  EXPECT_FALSE(CompactNumber().read_short("1.5", std::nullopt));
}

TEST(Offers, ClearInIntegersAsTheReferenceDoes) {
  std::mt19937 random(2);
  int in_integers = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    Auction auction = records::random_decimal_auction(random);
    if (trial % 5 == 0) {
      auction.capacities.back() = reference::parse_number(trial % 2 == 0 ? "1e18" : "1e30");
    }
    const reference::Rule rule = reference::all_rules[trial % reference::all_rules.size()];
    const Outcome outcome = reference::clear(auction, rule);
    const auto quick = clear_in_integers(compact(auction), rule);
    in_integers += quick ? 1 : 0;
    for (const auto& figures :
         {figures_of(auction, outcome), quick.value_or(figures_of(auction, outcome))}) {
      ASSERT_EQ((Outcome{exact(figures.allocation), exact(figures.payments)}), outcome);
      ASSERT_EQ(figures.shortfall.exact(), shortfall(auction));
      ASSERT_EQ(figures.total_cost.exact(), total_cost(auction, outcome));
      ASSERT_EQ(figures.total_payment.exact(), total_payment(outcome));
    }
  }
  EXPECT_GT(in_integers, 1000);
}

TEST(Offers, LeaveToRationalsWhatWouldOverflow) {
  const auto clear = [](const std::string& demand) {
    return clear_in_integers(compact(records::job(demand, "99", "1e18", "0", "0").auction),
                             reference::Rule::td_ucb);
  };
  EXPECT_EQ(clear("11529215046068469").value().total_payment,
            CompactNumber::parse("1152921504606846900"));
  EXPECT_FALSE(clear("11529215046068470"));
}

TEST(Offers, TotalAsTheReferenceDoesAsDenominatorsPileUp) {
  Auction auction;
  Outcome outcome;
  for (int worker = 0; worker < 200; ++worker) {
    EXPECT_EQ(figures_of(auction, outcome).total_cost.exact(), total_cost(auction, outcome));
    EXPECT_EQ(figures_of(auction, outcome).total_payment.exact(), total_payment(outcome));
    auction.bids.push_back(reference::fraction(worker % 13, 1 + worker % 100));
    outcome.allocation.push_back(reference::fraction(worker % 7, 1 + worker));
    outcome.payments.push_back(reference::fraction(worker % 5, 200 - worker));
  }
}

}  // namespace
}  // namespace tducb::properties::detail
