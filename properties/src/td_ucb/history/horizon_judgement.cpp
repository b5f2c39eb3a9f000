#include <algorithm>

#include "td_ucb/history/horizon.hpp"
#include "td_ucb/history/script.hpp"

namespace tducb::properties {
namespace {

using reference::to_readable;

constexpr std::uint64_t curve_points = 200;

struct ExactRun {
  Rational utility;
  std::vector<UtilityPoint> curve{{0, 0}};
  Auction first_job;
};

std::optional<ExactRun> run_exactly(const Scenario& scenario, std::size_t worker,
                                    const std::function<bool()>& stop) {
  reference::Mechanism mechanism(scenario.terms, scenario.learner);
  const std::uint64_t stride = (scenario.jobs + curve_points - 1) / curve_points;
  ExactRun run;
  for (std::uint64_t number = 1; number <= scenario.jobs; ++number) {
    if (stop()) {
      return std::nullopt;
    }
    const std::vector<reference::Bid> bids = bids_in(scenario, number);
    const reference::ClearedJob job = mechanism.clear(bids);
    mechanism.observe(observations_in(scenario, bids, job, Numbers::rationals));
    for (std::size_t place = 0; place < bids.size(); ++place) {
      if (bids[place].worker == worker) {
        const Rational& cost = in_job(scenario.workers[worker].costs, number).value();
        run.utility += job.outcome.payments[place] - cost * job.outcome.allocation[place];
      }
    }
    if (number == 1) {
      run.first_job = job.auction;
    }
    if (number % stride == 0 || number == scenario.jobs) {
      run.curve.push_back({static_cast<double>(number), reference::to_double(run.utility)});
    }
  }
  return run;
}

std::string when(const Deviation& lie, std::uint64_t jobs) {
  if (lie.first_job == 1 && lie.last_job == jobs) {
    return "in every job";
  }
  if (lie.first_job == lie.last_job) {
    return "in job " + std::to_string(lie.first_job) + " alone";
  }
  return "in jobs " + std::to_string(lie.first_job) + " to " + std::to_string(lie.last_job);
}

}  // namespace

Replay judge_deviation(const Scenario& scenario, const std::function<bool()>& stop) {
  const Deviation& lie = scenario.deviation.value();
  Scenario honest = scenario;
  honest.deviation.reset();
  std::optional<ExactRun> truthful = run_exactly(honest, lie.worker, stop);
  std::optional<ExactRun> lying = run_exactly(scenario, lie.worker, stop);
  if (!truthful || !lying) {
    return {.doubt = "the search stopped before the exact engine could confirm a gain"};
  }
  const Rational gain = lying->utility - truthful->utility;
  if (gain <= 0) {
    return {Verdict::pass};
  }
  const std::vector<std::optional<Rational>>& costs = scenario.workers[lie.worker].costs;
  constexpr int digits = 7;
  return {Verdict::violation,
          Counterexample{
              .law = Law::horizon_dsic,
              .witness = {std::move(truthful->first_job), lie.worker, lie.bid},
              .scenario = scenario,
              .subject = "exact",
              .amount = gain,
              .explanation = worker_name(lie.worker) +
                             (costs.size() == 1 ? " costs " + to_readable(costs[0].value()) : "") +
                             "; bidding " + to_readable(lie.bid) + ' ' + when(lie, scenario.jobs) +
                             " earns " + to_readable(gain, digits) + " more over " +
                             std::to_string(scenario.jobs) +
                             " jobs: " + to_readable(lying->utility, digits) + ", against " +
                             to_readable(truthful->utility, digits) + " when truthful",
              .utility = std::move(truthful->curve),
              .deviating_utility = std::move(lying->curve)}};
}

}  // namespace tducb::properties
