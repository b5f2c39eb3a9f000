#include "baselines.hpp"

#include <glpk.h>
#include <hwy/cache_control.h>
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <numeric>
#include <stdexcept>

namespace tducb::bench {
namespace {

// The timed bids all differ, so no baseline pays for breaking ties.
constexpr auto by_bid = [](const hwy::K64V64& a, const hwy::K64V64& b) { return a.key < b.key; };

}  // namespace

void sort_with_std(BidPairs& pairs) { std::sort(pairs.begin(), pairs.end(), by_bid); }

void sort_with_highway(BidPairs& pairs) {
  static const hwy::Sorter sorter;
  sorter(pairs.data(), pairs.size(), hwy::SortAscending());
}

void split_at_median(BidPairs& pairs) {
  std::nth_element(pairs.begin(), pairs.begin() + std::ssize(pairs) / 2, pairs.end(), by_bid);
}

void touch_once(Job& job) {
  constexpr std::size_t line = 8;  // The doubles in one line of the cache.
  constexpr std::size_t ahead = 512;
  const std::size_t workers = job.bids.size();
  const double* __restrict bids = job.bids.data();
  const double* __restrict capacities = job.capacities.data();
  double* __restrict allocation = job.allocation.data();
  double* __restrict payments = job.payments.data();
  std::size_t first = 0;
  for (; first + ahead < workers; first += line) {
    hwy::Prefetch(bids + first + ahead);
    hwy::Prefetch(capacities + first + ahead);
    hwy::Prefetch(allocation + first + ahead);
    hwy::Prefetch(payments + first + ahead);
    std::memcpy(allocation + first, capacities + first, line * sizeof(double));
    std::array<double, line> products;
    for (std::size_t i = 0; i < line; ++i) {
      products[i] = bids[first + i] * capacities[first + i];
    }
    std::memcpy(payments + first, products.data(), sizeof products);
  }
  for (; first < workers; ++first) {
    allocation[first] = capacities[first];
    payments[first] = bids[first] * capacities[first];
  }
}

double pay_with_glpk(const Job& job) {
  const std::unique_ptr<glp_prob, void (*)(glp_prob*)> owner(glp_create_prob(), glp_delete_prob);
  glp_prob* const program = owner.get();
  const int outside = static_cast<int>(job.bids.size()) + 1;  // Sells any amount at the ceiling.
  glp_add_rows(program, 1);
  glp_set_row_bnds(program, 1, GLP_FX, 1, 1);
  glp_add_cols(program, outside);
  for (int column = 1; column <= outside; ++column) {
    glp_set_obj_coef(program, column, column < outside ? job.bids[column - 1] : Job::ceiling);
    glp_set_col_bnds(program, column, GLP_DB, 0, column < outside ? job.capacities[column - 1] : 1);
  }
  std::vector<int> columns(outside + 1);
  std::iota(columns.begin(), columns.end(), 0);
  glp_set_mat_row(program, 1, outside, columns.data(), std::vector<double>(outside + 1, 1).data());

  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = GLP_DUALP;
  const auto solve = [&] {
    if (glp_simplex(program, &options) != 0 || glp_get_status(program) != GLP_OPT) {
      throw std::runtime_error("GLPK found no optimum");
    }
    return glp_get_obj_val(program);
  };
  const double optimum = solve();
  std::vector<double> shares(outside);
  for (int column = 1; column < outside; ++column) {
    shares[column] = glp_get_col_prim(program, column);
  }
  double paid = 0;
  for (int column = 1; column < outside; ++column) {
    if (shares[column] > 0) {
      glp_set_col_bnds(program, column, GLP_FX, 0, 0);
      paid += solve() - (optimum - job.bids[column - 1] * shares[column]);
      glp_set_col_bnds(program, column, GLP_DB, 0, job.capacities[column - 1]);
    }
  }
  return paid;
}

}  // namespace tducb::bench
