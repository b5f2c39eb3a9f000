#include "td_ucb/history/learning_laws.hpp"

#include <array>

#include "td_ucb/history/script.hpp"
#include "tducb/fast/learner.hpp"

namespace tducb::properties {
namespace {

using reference::Indices;
using reference::to_readable;

/// Whether a task of mean length `load` times the MTTF fails with a chance above epsilon, that is,
/// whether exp(load) > 1/(1-epsilon). Partial sums of the series stay below exp, so a yes is
/// certain. This shares nothing with the capacities, which come from a logarithm.
bool fails_too_often(const Rational& load, const Rational& epsilon) {
  static const Rational grain = power(2, -96);
  const Rational limit = 1 / (1 - epsilon);
  const Rational x = reference::round_to_multiple(load, grain, reference::Rounding::down);
  Rational sum = 1;
  Rational term = x;
  for (int order = 2; term > 0; ++order) {
    sum += term;
    if (sum > limit) {
      return true;
    }
    if (2 * x < order && sum + term <= limit) {
      return false;  // Each later term is under half of the last, so all together are under it.
    }
    term = reference::round_to_multiple(term * x / order, grain, reference::Rounding::down);
  }
  return false;
}

bool brackets(const Indices& known, const ScriptedWorker& worker) {
  return known.mjct_lower <= worker.mjct && worker.mjct <= known.mjct_upper &&
         known.mttf_lower <= worker.mttf && worker.mttf <= known.mttf_upper;
}

}  // namespace

LearningCheck check_learner_agreement(const Scenario& scenario, const reference::Learner& witness,
                                      std::span<const reference::Bid> bids,
                                      const reference::ClearedJob& job) {
  const reference::JobSettings& settings = scenario.terms.settings;
  const Rational error = reference::from_double(fast::index_error);
  LearningCheck result;
  for (std::size_t place = 0; place < bids.size() && !result.breach; ++place) {
    const auto compare = [&](std::string_view what, const Rational& actual, const Rational& wanted,
                             const Rational& scale, bool safe_above) {
      ++result.checks;
      const Rational ulp_inside = next_double(wanted, !safe_above);
      if (abs(actual - wanted) > error * scale ||
          (safe_above ? actual < ulp_inside : actual > ulp_inside)) {
        result.breach = {place, abs(actual - wanted),
                         worker_name(bids[place].worker) + "'s " + std::string(what) + " is " +
                             to_readable(actual, 17) + ", but the reference gives " +
                             to_readable(wanted, 17)};
      }
    };
    const Indices& known = job.indices[place];
    const Indices wanted = witness.indices(bids[place].worker, job.number);
    if (!scenario.terms.tasks) {
      const Rational capacity =
          reference::pessimistic_capacity(settings, known, scenario.terms.demand);
      compare("capacity", job.auction.capacities[place], capacity, capacity, false);
    }
    compare("lower index of MJCT", known.mjct_lower, wanted.mjct_lower, settings.mjct_max, false);
    compare("upper index of MJCT", known.mjct_upper, wanted.mjct_upper, settings.mjct_max, true);
    compare("lower index of MTTF", known.mttf_lower, wanted.mttf_lower, settings.mttf_max, false);
    compare("upper index of MTTF", known.mttf_upper, wanted.mttf_upper, settings.mttf_max, true);
  }
  return result;
}

LearningCheck check_pessimism(const Scenario& scenario, std::span<const reference::Bid> bids,
                              const reference::ClearedJob& job) {
  const reference::Constraints constraints = constraints_on_means(scenario.terms.settings);
  LearningCheck result;
  Auction omniscient = job.auction;
  bool all_bracketed = true;
  for (std::size_t place = 0; place < bids.size(); ++place) {
    const ScriptedWorker& worker = scenario.workers[bids[place].worker];
    if (!brackets(job.indices[place], worker)) {
      all_bracketed = false;
      continue;
    }
    ++result.checks;
    const Rational& share = job.outcome.allocation[place];
    const Rational duration = share / job.auction.demand * worker.mjct;
    omniscient.capacities[place] =
        reference::capacity(constraints, worker.mjct, worker.mttf, job.auction.demand);
    const bool late = duration > constraints.deadline;
    if (late || fails_too_often(duration / worker.mttf, constraints.epsilon)) {
      result.breach = {place, share - omniscient.capacities[place],
                       worker_name(bids[place].worker) + "'s indices bracket its means, but its " +
                           "share of " + to_readable(share) + " breaks the " +
                           (late ? "deadline" : "failure bound") + ", which allows " +
                           to_readable(omniscient.capacities[place])};
      return result;
    }
  }
  if (!all_bracketed || job.exploration) {
    return result;
  }
  const std::vector<Rational> best = reference::clear(omniscient).allocation;
  for (std::size_t place = 0; place < bids.size(); ++place) {
    ++result.checks;
    // Whole tasks can round a capacity to zero, and the paper's remark then says nothing.
    if (best[place] > 0 && job.auction.capacities[place] > 0 &&
        job.outcome.allocation[place] <= 0) {
      result.breach = {place, best[place],
                       worker_name(bids[place].worker) +
                           " wins under the true means, but not under indices that bracket them"};
    }
  }
  return result;
}

}  // namespace tducb::properties
