#include "mechanism/auctioneer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include "numeric/double_double.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

void add_up_money(std::span<const Bid> bids, ClearedJob& cleared) {
  DoubleDouble cost;
  DoubleDouble paid;
  for (std::size_t place = 0; place < bids.size(); ++place) {
    cost = cost + bids[place].price * cleared.allocation[place];
    paid = paid + cleared.payments[place];
  }
  cleared.totals.total_cost = cost.high;
  cleared.totals.total_payment = paid.high;
}

}  // namespace

void validate(const Terms& terms) {
  validate_market(terms.demand, terms.floor, terms.ceiling);
  validate(terms.settings);
  if (terms.tasks && (*terms.tasks < 1 || *terms.tasks > 1ULL << 53U)) {
    throw InvalidInput("the number of tasks is " + std::to_string(*terms.tasks) +
                       ", but must be from 1 to 2^53");
  }
  if (terms.explore_first != 0 && terms.rule != Rule::td_ucb_separated) {
    throw InvalidInput("explore-first is " + std::to_string(terms.explore_first) +
                       ", but must be 0 unless the mechanism is td-ucb-separated");
  }
}

Auctioneer::Auctioneer(const Terms& terms) : terms_(terms) { validate(terms); }

void Auctioneer::clear(const Learner& learner, std::uint64_t job, std::span<const Bid> bids,
                       ClearedJob& cleared) {
  require_job_number(job);
  check_and_order(bids);
  cleared.number = job;
  cleared.exploration = terms_.schedule().explores(job);
  cleared.indices.resize(bids.size());
  for (auto* column : {&cleared.capacities, &cleared.allocation, &cleared.payments, &keys_}) {
    column->resize(bids.size());
  }

  // Whole tasks are counted, not measured: demand/tasks is seldom a double, and rounded capacities
  // would leave a sliver of the job for one more worker.
  const double units = terms_.tasks ? static_cast<double>(*terms_.tasks) : terms_.demand;
  for (std::size_t place = 0; place < bids.size(); ++place) {
    cleared.indices[place] = learner.indices(bids[place].worker, job);
    const double bound = pessimistic_capacity(terms_.settings, cleared.indices[place], units);
    cleared.capacities[place] = terms_.tasks ? std::floor(bound) : bound;
  }
  if (cleared.exploration) {
    explore(bids, units, cleared);
  } else {
    compete(bids, units, cleared);
  }
  if (terms_.tasks) {
    scale_to_demand(bids, units, cleared);
  }
}

void Auctioneer::check_and_order(std::span<const Bid> bids) {
  for (const auto& [worker, price] : bids) {
    if (!in_range(price) || price < terms_.floor || price > terms_.ceiling) {
      validate_bid("the bid of worker " + std::to_string(worker), price, terms_.floor,
                   terms_.ceiling);
    }
  }
  places_by_id_.resize(bids.size());
  std::iota(places_by_id_.begin(), places_by_id_.end(), 0);
  const auto id = [&](std::size_t place) { return bids[place].worker; };
  if (!std::ranges::is_sorted(places_by_id_, {}, id)) {
    std::ranges::sort(places_by_id_, {}, id);
  }
  if (const auto twice = std::ranges::adjacent_find(places_by_id_, {}, id);
      twice != places_by_id_.end()) {
    throw InvalidInput("worker " + std::to_string(id(*twice)) + ": bids twice in one job");
  }
}

void Auctioneer::compete(std::span<const Bid> bids, double units, ClearedJob& cleared) {
  std::ranges::transform(bids, keys_.begin(), &Bid::price);
  cleared.totals = fast::clear({units, terms_.floor, terms_.ceiling, keys_, cleared.capacities},
                               cleared.allocation, cleared.payments, workspace_, terms_.rule);
}

// Clearing with each worker's turn in place of its bid fills the workers in turn, exactly.
void Auctioneer::explore(std::span<const Bid> bids, double units, ClearedJob& cleared) {
  const std::uint64_t first = terms_.schedule().explorations_among(cleared.number) - 1;
  for (std::size_t turn = 0; turn < bids.size(); ++turn) {
    keys_[places_by_id_[(first + turn) % bids.size()]] = static_cast<double>(turn);
  }
  cleared.totals = fast::clear({units, 0, max_magnitude, keys_, cleared.capacities},
                               cleared.allocation, cleared.payments, workspace_, Rule::sw_greedy);
  std::ranges::transform(cleared.allocation, cleared.payments.begin(),
                         [&](double share) { return product_rounded_up(terms_.ceiling, share); });
  add_up_money(bids, cleared);
}

void Auctioneer::scale_to_demand(std::span<const Bid> bids, double tasks,
                                 ClearedJob& cleared) const {
  const auto part = [&](double count) {
    return quotient_rounded_down(two_product(count, terms_.demand), tasks);
  };
  for (std::size_t place = 0; place < bids.size(); ++place) {
    cleared.capacities[place] = part(cleared.capacities[place]);
    cleared.allocation[place] = part(cleared.allocation[place]);
    // No bid may move an exploration's payment, even by its last bit.
    const double least_price = cleared.exploration ? terms_.ceiling : bids[place].price;
    cleared.payments[place] = std::max(cleared.payments[place] * terms_.demand / tasks,
                                       product_rounded_up(least_price, cleared.allocation[place]));
  }
  cleared.totals.shortfall = part(cleared.totals.shortfall);
  add_up_money(bids, cleared);
}

ClearedJob clear_job(const Terms& terms, const Learner& learner, std::uint64_t job,
                     std::span<const Bid> bids) {
  ClearedJob cleared;
  Auctioneer(terms).clear(learner, job, bids, cleared);
  return cleared;
}

}  // namespace tducb::fast
