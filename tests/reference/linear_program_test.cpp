// The reference against an optimizer that knows nothing of merit orders.
#include <glpk.h>
#include <gtest/gtest.h>

#include <memory>
#include <random>

#include "tducb/reference/rule.hpp"

namespace tducb::reference {
namespace {

/// The least cost of the job, with an outside supplier at the ceiling, by GLPK's exact simplex.
/// With whole-number data the optimum is a small whole number, so the double returned is exact.
Rational least_cost(const Auction& auction) {
  const std::unique_ptr<glp_prob, void (*)(glp_prob*)> owner(glp_create_prob(), glp_delete_prob);
  glp_prob* program = owner.get();
  const int columns = static_cast<int>(auction.bids.size()) + 1;
  glp_add_rows(program, 1);
  glp_add_cols(program, columns);
  glp_set_row_bnds(program, 1, GLP_FX, to_double(auction.demand), 0);
  std::vector<int> places{0};
  for (int column = 1; column <= columns; ++column) {
    const bool outside = column == columns;
    const double most = to_double(outside ? auction.demand : auction.capacities[column - 1]);
    glp_set_col_bnds(program, column, most > 0 ? GLP_DB : GLP_FX, 0, most);
    glp_set_obj_coef(program, column,
                     to_double(outside ? auction.ceiling : auction.bids[column - 1]));
    places.push_back(column);
  }
  glp_set_mat_row(program, 1, columns, places.data(), std::vector<double>(columns + 1, 1).data());
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  EXPECT_EQ(glp_exact(program, &settings), 0);
  EXPECT_EQ(glp_get_status(program), GLP_OPT);
  return from_double(glp_get_obj_val(program));
}

TEST(LinearProgram, CostIsTheOptimumAndPaymentsAreClarkePivots) {
  std::mt19937_64 random(1);
  int winners = 0;
  for (int round = 0; round < 600; ++round) {
    const std::size_t workers = 1 + random() % 20;
    const std::uint64_t prices = round % 2 == 0 ? 5 : 1000;
    Auction auction{1 + random() % (6 * workers), 0, prices};
    for (std::size_t worker = 0; worker < workers; ++worker) {
      auction.bids.emplace_back(random() % (prices + 1));
      auction.capacities.emplace_back(random() % 10);
    }
    const Outcome outcome = clear(auction);
    const Rational optimum = least_cost(auction);
    ASSERT_EQ(total_cost(auction, outcome) + auction.ceiling * shortfall(auction), optimum);
    for (std::size_t worker = 0; worker < workers; ++worker) {
      Auction without = auction;
      without.capacities[worker] = 0;
      const Rational others_cost = optimum - auction.bids[worker] * outcome.allocation[worker];
      ASSERT_EQ(outcome.payments[worker], least_cost(without) - others_cost) << round;
      winners += outcome.allocation[worker] > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(winners, 2000);
}

}  // namespace
}  // namespace tducb::reference
