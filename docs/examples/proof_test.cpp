// Proves a mechanism of your own from a GoogleTest. Link tducb::properties, and install z3.
#include <gtest/gtest.h>

#include <algorithm>
#include <tducb/checker/symbol.hpp>

namespace checker = tducb::checker;

// Sells one unit to the highest bidder, at the second highest bid or the reserve.
struct SaleWithReserve {
  template <class Number>
  checker::BasicReply<Number> operator()(const checker::BasicRequest<Number>& sale) const {
    const Number reserve = (sale.floor + sale.ceiling) / 2;
    std::vector<Number> bids = sale.bids;
    checker::BasicReply<Number> reply{std::vector<Number>(bids.size()),
                                      std::vector<Number>(bids.size())};
    const auto winner = std::max_element(bids.begin(), bids.end()) - bids.begin();
    if (bids[winner] >= reserve) {
      bids[winner] = reserve;
      reply.allocation[winner] = 1;
      reply.payments[winner] = *std::max_element(bids.begin(), bids.end());
    }
    return reply;
  }
};

TEST(SaleWithReserve, IsTruthfulAtAllPrices) {
  const checker::Result result = checker::verify(checker::provable(SaleWithReserve()),
                                                 {.market = "sale",
                                                  .cases = 50,
                                                  .quantities = checker::Quantities::unit,
                                                  .supply = {{1, 1}},
                                                  .prove = 4});
  EXPECT_EQ(result.verdict(), checker::Verdict::pass) << result.summary();
  EXPECT_TRUE(result.is_proved());
}
