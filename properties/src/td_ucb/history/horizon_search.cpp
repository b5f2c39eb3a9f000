#include <algorithm>
#include <cmath>
#include <set>

#include "search/numbers.hpp"
#include "subjects/conversion.hpp"
#include "td_ucb/fast_engine.hpp"
#include "td_ucb/history/horizon.hpp"
#include "td_ucb/history/script.hpp"

namespace tducb::properties {
namespace {

using reference::to_double;

/// Rounding in the fast engine and in the totals stays far below this fraction of all the money at
/// stake. A gain above it is worth the exact engine's time.
constexpr double noise = 1e-9;

/// A population with constant costs and no failures, in doubles.
class FastRun {
 public:
  explicit FastRun(const Scenario& scenario)
      : terms_(to_fast(scenario.terms)), learner_(to_fast(scenario.learner)), jobs_(scenario.jobs) {
    for (const ScriptedWorker& worker : scenario.workers) {
      costs_.push_back({costs_.size(), to_double(worker.costs.front().value())});
      times_.push_back(to_doubles(worker.completion_times));
    }
  }

  /// Each worker's total utility, as a fraction of all the money at stake.
  [[nodiscard]] std::vector<double> utilities(const std::optional<Deviation>& lie) const {
    fast::Mechanism mechanism(terms_, learner_);
    const double false_bid = lie ? to_double(lie->bid) : 0;
    std::vector<fast::Bid> bids = costs_;
    std::vector<fast::Observation> observations;
    std::vector<double> totals(costs_.size());
    for (std::uint64_t job = 1; job <= jobs_; ++job) {
      if (lie) {
        bids[lie->worker].price =
            lies_in(*lie, lie->worker, job) ? false_bid : costs_[lie->worker].price;
      }
      const fast::ClearedJob& cleared = mechanism.clear(bids);
      observations.clear();
      for (std::size_t worker = 0; worker < bids.size(); ++worker) {
        const double share = cleared.allocation[worker];
        totals[worker] += cleared.payments[worker] - costs_[worker].price * share;
        if (share > 0) {
          observations.push_back({worker, share / terms_.demand * in_job(times_[worker], job)});
        }
      }
      mechanism.observe(observations);
    }
    for (double& total : totals) {
      total /= static_cast<double>(jobs_) * terms_.ceiling * terms_.demand;
    }
    return totals;
  }

 private:
  fast::Terms terms_;
  fast::LearnerKind learner_;
  std::uint64_t jobs_;
  std::vector<fast::Bid> costs_;
  std::vector<std::vector<double>> times_;
};

std::vector<Deviation> deviations(const Scenario& population, std::size_t worker) {
  std::set<Rational> costs{population.terms.floor, population.terms.ceiling};
  for (const ScriptedWorker& script : population.workers) {
    costs.insert(script.costs.front().value());
  }
  const std::uint64_t jobs = population.jobs;
  const std::uint64_t middle = (jobs + 1) / 2;
  const std::set<std::pair<std::uint64_t, std::uint64_t>> spans{
      {1, jobs}, {1, middle}, {1, (jobs + 9) / 10}, {middle, middle}};
  std::vector<Deviation> all;
  for (auto low = costs.begin(), high = std::next(low); high != costs.end(); ++low, ++high) {
    // The gap just under the worker's own cost changes no rank, unless a rival has that cost too.
    const auto has_cost = [&](const ScriptedWorker& w) { return w.costs.front() == *high; };
    if (has_cost(population.workers[worker]) &&
        std::ranges::count_if(population.workers, has_cost) == 1) {
      continue;
    }
    for (const auto& [first, last] : spans) {
      all.push_back({worker, (*low + *high) / 2, first, last});
    }
  }
  return all;
}

}  // namespace

HorizonSearch search_deviations(const Scenario& population, const std::function<bool()>& stop) {
  const FastRun run(population);
  const std::vector<double> truthful = run.utilities(std::nullopt);
  HorizonSearch search;
  double best = 0;
  for (std::size_t worker = 0; worker < population.workers.size(); ++worker) {
    for (const Deviation& lie : deviations(population, worker)) {
      if (stop()) {
        break;
      }
      ++search.checks;
      const double gain = run.utilities(lie)[worker] - truthful[worker];
      if (gain > std::max(best, noise)) {
        search.suspect = population;
        search.suspect->deviation = lie;
      }
      best = std::max(best, gain);
    }
  }
  search.largest_gain = reference::from_double(best);
  return search;
}

Scenario shrink_deviation(const Scenario& suspect, const std::function<bool()>& stop) {
  const auto gain = [](const Scenario& scenario) {
    const FastRun run(scenario);
    const std::size_t worker = scenario.deviation.value().worker;
    return run.utilities(scenario.deviation)[worker] - run.utilities(std::nullopt)[worker];
  };
  // Simplicity is not bought with most of the gain, which is what makes the witness convincing.
  const double enough = std::max(noise, gain(suspect) / 4);
  return shrink(suspect,
                [&](const Scenario& candidate) { return !stop() && gain(candidate) > enough; });
}

}  // namespace tducb::properties
