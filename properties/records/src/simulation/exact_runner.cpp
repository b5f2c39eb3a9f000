#include <algorithm>
#include <memory>

#include "simulation/runner.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::properties {
namespace {

using reference::Rational;
using reference::to_double;

reference::Auction on_true_means(const Experiment& experiment) {
  const reference::Terms& terms = experiment.terms;
  const reference::Constraints constraints = constraints_on_means(terms.settings);
  reference::Auction auction{terms.demand, terms.floor, terms.ceiling};
  for (const auto& [cost, mjct, mttf] : experiment.workers) {
    auction.bids.push_back(cost);
    auction.capacities.push_back(capacity(constraints, mjct, mttf, terms.demand));
  }
  return terms.tasks ? in_whole_tasks(auction, *terms.tasks) : auction;
}

fast::Totals totals_of(const reference::Auction& auction, const reference::Outcome& outcome) {
  return {to_double(shortfall(auction), reference::Rounding::up),
          to_double(total_cost(auction, outcome)), to_double(total_payment(outcome)),
          static_cast<std::size_t>(std::ranges::count_if(
              outcome.allocation, [](const Rational& share) { return share > 0; }))};
}

class ExactRun {
 public:
  ExactRun(const Experiment& experiment, std::uint64_t run, const ExperimentHooks& hooks)
      : mechanism_(experiment.terms, experiment.learner),
        workforce_(in_doubles(experiment.workers), to_double(experiment.terms.settings.sigma),
                   {experiment.seed, run}),
        truth_(on_true_means(experiment)),
        optimal_shares_(allocate(truth_, reference::merit_order(truth_.bids))),
        late_above_(to_double(experiment.terms.settings.constraints.deadline) *
                    fast::deadline_slack),
        hooks_(run == 0 && hooks.exact_job ? &hooks : nullptr) {
    for (const Rational& cost : truth_.bids) {
      bids_.push_back({bids_.size(), cost});
    }
  }

  fast::JobSummary run_job() {
    const reference::ClearedJob job = mechanism_.clear(bids_);
    const std::vector<Rational>& shares = job.outcome.allocation;
    fast::JobSummary summary{totals_of(job.auction, job.outcome)};
    const auto wins = [](const Rational& share) { return share > 0; };
    summary.optimal_set = std::ranges::equal(shares, optimal_shares_, {}, wins, wins);
    std::vector<double> fractions;
    for (std::size_t worker = 0; worker < shares.size(); ++worker) {
      fractions.push_back(to_double(shares[worker] / truth_.demand));
      summary.violations += shares[worker] > truth_.capacities[worker] ? 1 : 0;
    }

    std::vector<reference::Observation> observations;
    for (const auto& [worker, duration, failed_at] : workforce_.perform(fractions)) {
      observations.push_back({worker, reference::from_double(duration)});
      summary.late_tasks += duration > late_above_ ? 1 : 0;
      if (failed_at) {
        observations.back().failed_at = reference::from_double(*failed_at);
        ++summary.failures;
      }
    }
    mechanism_.observe(observations);
    if (hooks_ != nullptr) {
      hooks_->exact_job(job, observations);
    }
    return summary;
  }

 private:
  reference::Mechanism mechanism_;
  fast::Workforce workforce_;
  reference::Auction truth_;
  std::vector<Rational> optimal_shares_;
  std::vector<reference::Bid> bids_;
  double late_above_;
  const ExperimentHooks* hooks_;
};

}  // namespace

Runner exact_runner(const Experiment& experiment, std::uint64_t run, const ExperimentHooks& hooks) {
  return [state = std::make_shared<ExactRun>(experiment, run, hooks)] { return state->run_job(); };
}

fast::Totals exact_optimum(const Experiment& experiment) {
  const reference::Auction auction = on_true_means(experiment);
  return totals_of(auction, clear_quickly(auction, experiment.terms.rule));
}

}  // namespace tducb::properties
