// A platform on tducb::fast alone: one job with given capacities, then a stream with learning.
#include <iostream>
#include <tducb/fast/mechanism.hpp>
#include <vector>

namespace fast = tducb::fast;

int main() {
  const std::vector<double> bids{10, 20, 50};
  const std::vector<double> capacities{0.6, 0.6, 0.6};
  std::vector<double> shares(3);
  std::vector<double> payments(3);
  fast::Workspace workspace;
  const fast::Totals totals = fast::clear({.ceiling = 100, .bids = bids, .capacities = capacities},
                                          shares, payments, workspace);
  std::cout << totals.winners << " winners are paid " << totals.total_payment << '\n';

  // Jobs take 20 to 80 hours, and no task may take over 50 on average.
  fast::Mechanism mechanism({.ceiling = 100,
                             .settings = {.constraints = {.deadline = 50, .epsilon = 0.1},
                                          .mjct_min = 20,
                                          .mjct_max = 80,
                                          .mttf_min = 500,
                                          .mttf_max = 900}},
                            fast::LearnerKind::sequential);
  const std::vector<fast::Bid> offers{{.worker = 0, .price = 10}, {.worker = 1, .price = 20}};
  for (int number = 1; number <= 1000; ++number) {
    const fast::ClearedJob& job = mechanism.clear(offers);
    if (number == 1 || number == 1000) {
      std::cout << "job " << number << " costs " << job.totals.total_cost << '\n';
    }
    std::vector<fast::Observation> done;
    for (std::size_t place = 0; place < offers.size(); ++place) {
      if (job.allocation[place] > 0) {
        done.push_back({.worker = offers[place].worker, .duration = 40 * job.allocation[place]});
      }
    }
    mechanism.observe(done);
  }
}
