#include "commands/simulate/ledger_hooks.hpp"

namespace tducb::cli {

properties::ExperimentHooks ledger_hooks(LedgerWriter& ledger,
                                         const properties::Experiment& experiment,
                                         std::span<const std::string> names) {
  std::vector<double> bids;
  bids.reserve(names.size());
  for (const properties::SimulatedWorker& worker : experiment.workers) {
    bids.push_back(reference::to_double(worker.cost));
  }
  const double demand = reference::to_double(experiment.terms.demand);
  const double ceiling = reference::to_double(experiment.terms.ceiling);

  properties::ExperimentHooks hooks;
  hooks.fast_job = [=, &ledger](std::uint64_t number, std::span<const fast::JobRow> rows) {
    const std::string job = std::to_string(number);
    for (std::size_t id = 0; id < rows.size(); ++id) {
      const fast::JobRow& row = rows[id];
      ledger.write<double>({job, names[id], bids[id], row.capacity, row.allocation, row.payment,
                            demand, ceiling, row.allocation > 0 ? &row.duration : nullptr,
                            row.failed_at ? &*row.failed_at : nullptr});
    }
  };
  hooks.exact_job = [names, &ledger](const reference::ClearedJob& cleared,
                                     std::span<const reference::Observation> observations) {
    std::vector<const reference::Observation*> by_worker(names.size());
    for (const reference::Observation& observation : observations) {
      by_worker[observation.worker] = &observation;
    }
    const std::string job = std::to_string(cleared.number);
    const reference::Auction& auction = cleared.auction;
    for (std::size_t id = 0; id < names.size(); ++id) {
      const reference::Observation* seen = by_worker[id];
      ledger.write<reference::Rational>(
          {job, names[id], auction.bids[id], auction.capacities[id], cleared.outcome.allocation[id],
           cleared.outcome.payments[id], auction.demand, auction.ceiling,
           seen != nullptr ? &seen->duration : nullptr,
           seen != nullptr && seen->failed_at ? &*seen->failed_at : nullptr});
    }
  };
  return hooks;
}

}  // namespace tducb::cli
