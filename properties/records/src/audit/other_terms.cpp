#include "tducb/properties/detail/audit_patterns.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties::detail {

Rational total_due(const CompactJob& job, const AuditTerms& terms, const Rational& demand,
                   const Rational& ceiling) {
  Auction auction{demand, 0, ceiling};
  for (std::size_t bid = 0; bid < job.auction.bids.size(); ++bid) {
    if (Rational price = job.auction.bids[bid].exact(); price <= ceiling) {
      auction.bids.push_back(std::move(price));
      auction.capacities.push_back(job.auction.capacities[bid].exact());
    }
  }
  if (terms.tasks) {
    auction = in_whole_tasks(std::move(auction), *terms.tasks);
  }
  if (terms.rule == reference::Rule::td_ucb_separated && reference::is_exploration(job.number)) {
    return ceiling * (demand - shortfall(auction));
  }
  return total_payment(clear_quickly(auction, terms.rule));
}

}  // namespace tducb::properties::detail
