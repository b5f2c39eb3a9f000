// Checks a mechanism of your own from a GoogleTest. Link tducb::properties.
#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <tducb/checker/verify.hpp>
#include <tducb/fast/mechanism.hpp>
#include <tducb/properties/verify.hpp>

namespace check = tducb::properties;
namespace checker = tducb::checker;
using MyMechanism = tducb::fast::Mechanism;  // Yours goes here.

// Pays half the ceiling to whoever bids no more, first come, first served.
check::DoubleOutcome posted_price(const check::DoubleAuction& job) {
  check::DoubleOutcome outcome;
  const double price = job.ceiling / 2;
  double remaining = job.demand;
  for (std::size_t worker = 0; worker < job.bids.size(); ++worker) {
    const double share =
        job.bids[worker] <= price ? std::min(job.capacities[worker], remaining) : 0;
    remaining -= share;
    outcome.allocation.push_back(share);
    outcome.payments.push_back(share * price);
  }
  return outcome;
}

TEST(PostedPrice, IsTruthful) {
  const check::Report report =
      check::verify(*check::double_subject(posted_price),
                    {.laws = {check::Law::dsic, check::Law::ir}, .cases = 200});
  EXPECT_EQ(verdict(report), check::Verdict::pass) << summary(report);
}

// Sells one unit to the highest bidder, at the second highest bid.
checker::DoubleReply second_price(const checker::DoubleRequest& sale) {
  std::vector<double> bids = sale.bids;
  const auto winner = std::ranges::max_element(bids) - bids.begin();
  bids[winner] = sale.floor;
  checker::DoubleReply reply{std::vector<double>(bids.size()), std::vector<double>(bids.size())};
  reply.allocation[winner] = 1;
  reply.payments[winner] = std::ranges::max(bids);
  return reply;
}

TEST(SecondPrice, IsTruthful) {
  const checker::Result result =
      checker::verify(checker::Program(second_price), {.market = "sale",
                                                       .cases = 200,
                                                       .quantities = checker::Quantities::unit,
                                                       .supply = {{1, 1}}});
  EXPECT_EQ(result.verdict(), checker::Verdict::pass) << result.summary();
}

TEST(MyMechanism, LearnsAsTheReferenceDoesOverWholeRuns) {
  std::optional<MyMechanism> mine;
  const auto play = [&](const checker::DoubleJob& job) {
    if (job.job == 1) {
      mine = MyMechanism({.demand = job.demand,
                          .floor = job.floor,
                          .ceiling = job.ceiling,
                          .settings = job.terms});
    }
    for (const auto& task : job.observed) {
      const tducb::fast::Observation seen{task.worker, task.duration, task.failed_at};
      mine->observe({&seen, 1});
    }
    std::vector<tducb::fast::Bid> bids(job.bids.size());
    for (std::size_t place = 0; place < bids.size(); ++place) {
      bids[place] = {job.workers[place], job.bids[place]};
    }
    const auto& cleared = mine->clear(bids);
    return checker::DoubleReply{cleared.allocation, cleared.payments, cleared.capacities};
  };
  const checker::Result result = checker::verify(
      checker::Program(play),
      {.market = "rounds", .laws = {"learner-agreement", "pessimism", "ir", "limits"}, .cases = 3});
  EXPECT_EQ(result.verdict(), checker::Verdict::pass) << result.summary();
}
