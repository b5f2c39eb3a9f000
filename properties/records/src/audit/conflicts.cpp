#include "tducb/properties/detail/conflicts.hpp"

#include <utility>

namespace tducb::properties::detail {

void Conflicts::add(const LedgerJob& job, const AuditTerms& terms, const AgreedTerms& agreed) {
  const CompactAuction& auction = job.record.auction;
  if (!lowest_ceiling || auction.ceiling < *lowest_ceiling) {
    lowest_ceiling = auction.ceiling;
  }
  if (auction.ceiling > highest_ceiling) {
    highest_ceiling = auction.ceiling;
    job_with_highest = job.name;
  }
  const CompactNumber demand = agreed.demand.value_or(auction.demand);
  const CompactNumber ceiling = agreed.ceiling.value_or(auction.ceiling);
  if (demand == auction.demand && ceiling == auction.ceiling) {
    return;
  }
  Conflict conflict{job.name};
  if (demand != auction.demand) {
    conflict.demand = {auction.demand, demand};
    conflict.line = job.demand_line;
  }
  if (ceiling != auction.ceiling) {
    conflict.ceiling = {auction.ceiling, ceiling};
    conflict.line = job.ceiling_line;
  }
  conflict.excess = total_payment(Outcome{{}, exact(job.record.payments)}) -
                    total_due(job.record, terms, demand.exact(), ceiling.exact());
  excess.add(conflict.excess);
  constexpr std::size_t most_listed = 100;
  if (jobs++ < most_listed) {
    first.push_back(std::move(conflict));
  }
}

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
  if (terms.schedule().explores(job.number)) {
    return ceiling * (demand - shortfall(auction));
  }
  return total_payment(clear_quickly(auction, terms.rule));
}

}  // namespace tducb::properties::detail
