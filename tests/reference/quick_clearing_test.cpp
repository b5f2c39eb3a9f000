// clear_quickly() against the specification, either side of where it leaves machine integers.
#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <random>

#include "tducb/reference/rule.hpp"

namespace tducb::reference {
namespace {

Rational two_to_the(std::uint64_t exponent) {
  return {boost::multiprecision::mpz_int(1) << exponent};
}

TEST(QuickClearing, MatchesTheSpecificationAtEveryLengthOfNumber) {
  std::mt19937_64 random(1);
  const auto denominator = [&]() -> Rational {
    return random() % 2 == 0 ? Rational(1) : two_to_the(1 + random() % 33) + random() % 3 - 1;
  };
  for (int round = 0; round < 4000; ++round) {
    // Ceiling times demand is near 2^60 in half of the rounds, counted in the smallest units.
    const std::uint64_t price_bits = random() % 65;
    const std::uint64_t quantity_bits =
        round % 2 == 0 && price_bits <= 58 ? 58 - price_bits + random() % 6 : random() % 65;
    const Rational price_unit = 1 / denominator();
    const Rational quantity_unit = 1 / denominator();
    const Rational most_price = two_to_the(price_bits);
    const Rational most_quantity = two_to_the(quantity_bits);
    const auto part_of = [&](const Rational& most) {
      return round_to_multiple(most * (random() % 8) / 7, 1, Rounding::down);
    };
    Auction auction{most_quantity * quantity_unit, 0, most_price * price_unit};
    for (std::uint64_t left = random() % 7; left > 0; --left) {
      const std::array<Rational, 4> stretches{1, 2, 3, two_to_the(64)};
      auction.bids.push_back(part_of(most_price) * price_unit);
      auction.capacities.push_back(part_of(most_quantity) * quantity_unit *
                                   stretches[random() % 2 == 0 ? 0 : random() % 4]);
    }
    for (const Rule rule : all_rules) {
      ASSERT_TRUE(clear_quickly(auction, rule) == clear(auction, rule))
          << "round " << round << ", " << name(rule);
    }
  }
}

TEST(QuickClearing, MatchesItWithMoreWorkersThanPricesAndWithFewer) {
  std::mt19937_64 random(2);
  Auction auction{1, 0, 1};
  for (std::int64_t workers = 1; workers < 200; ++workers) {
    auction.demand = fraction(workers, 3);
    auction.bids.push_back(fraction(static_cast<std::int64_t>(random() % 51), 50));
    auction.capacities.push_back(fraction(static_cast<std::int64_t>(random() % 15), 10));
    ASSERT_TRUE(clear_quickly(auction) == clear(auction)) << workers;
  }
}

TEST(QuickClearing, MatchesItWhereShortDenominatorsHaveALongCommonMultiple) {
  Auction auction{1, 0, 100};
  for (std::int64_t denominator = 2; denominator < 60; ++denominator) {
    auction.bids.push_back(fraction(199, denominator));
    auction.capacities.push_back(fraction(1, denominator));
    ASSERT_TRUE(clear_quickly(auction) == clear(auction)) << denominator;
  }
}

}  // namespace
}  // namespace tducb::reference
