// The short ways by which the engines answer for other bids, against clearing the whole job.
#include <gtest/gtest.h>

#include "support/exact.hpp"
#include "tducb/properties/subject.hpp"
#include "tducb/reference/detail/award.hpp"

namespace tducb::properties {
namespace {

TEST(Engines, ASweepGivesAWorkerItsOutcomeAtEachBidInAnyOrder) {
  const reference::Auction truth = testing::auction("2", "100", "20 10 20 50 20", "1/2 1 0 3 1/3");
  for (std::size_t worker = 0; worker < truth.bids.size(); ++worker) {
    reference::Auction varied = truth;
    std::vector<std::size_t> order = reference::merit_order(truth.bids);
    for (const Rational& bid : testing::numbers("100 20 0 50 10 20 15 100 0")) {
      varied.bids[worker] = bid;
      const auto [share, payment] = reference::detail::award_to(varied, worker, order);
      const reference::Outcome whole = reference::td_ucb(varied);
      EXPECT_EQ(order, reference::merit_order(varied.bids));
      EXPECT_EQ(share, whole.allocation[worker]);
      EXPECT_EQ(payment, whole.payments[worker]);
    }
  }
}

TEST(Engines, OtherBidsInAJobGiveWhatClearingThemWould) {
  using Bids = std::vector<reference::Bid>;
  for (const reference::Rule rule : reference::all_rules) {
    for (const auto tasks : {std::optional<std::uint64_t>(), std::optional<std::uint64_t>(1000)}) {
      const reference::Terms terms{.rule = rule, .ceiling = 100, .tasks = tasks};
      const auto online = exact_engine(rule)->start(terms, reference::LearnerKind::robust_ucb);
      online->clear(Bids{{0, 10}, {1, 20}, {2, 50}});
      EXPECT_THROW(online->what_if(Bids{{0, 101}, {1, 20}, {2, 50}}), reference::InvalidInput);
      for (const Bids& bids : {Bids{{0, 60}, {1, 20}, {2, 50}}, Bids{{2, 5}, {7, 9}},
                               Bids{{0, 50}, {1, 50}, {2, 0}}}) {
        EXPECT_EQ(online->what_if(bids), reference::Mechanism(terms).clear(bids).outcome);
      }
    }
  }
}

}  // namespace
}  // namespace tducb::properties
