#include <algorithm>
#include <utility>

#include "td_ucb/audit/conformity.hpp"
#include "tducb/properties/audit.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties {
namespace {

using audit::Conformity;
using reference::InvalidInput;
using reference::Rule;

/// Of a capacity. Logarithms, roots and long sums leave more noise than one job's clearing does.
const Rational& learner_noise() {
  static const Rational noise = reference::fraction(1, 1'000'000'000);
  return noise;
}

void require_valid(const RecordedJob& job, const AuditTerms& terms) {
  validate(job.auction);
  const std::size_t bids = job.auction.bids.size();
  const bool needs_workers = terms.settings || terms.rule == Rule::td_ucb_separated;
  if (job.outcome.allocation.size() != bids || job.outcome.payments.size() != bids ||
      (needs_workers && job.workers.size() != bids) ||
      (terms.settings && job.tasks.size() != bids)) {
    throw InvalidInput("a recorded job needs one entry for each bid in each of its vectors");
  }
  if (job.number == 0 || job.number >= reference::job_limit) {
    throw InvalidInput("a job's number must be from 1 to 2^62 - 1");
  }
  for (const std::optional<RecordedJob::Task>& task : job.tasks) {
    if (task) {
      validate(reference::Task{1, task->duration, task->failed_at});
    }
  }
}

/// Returns how many capacities are lower than they might be.
std::uint64_t check_capacities(const RecordedJob& job, const AuditTerms& terms,
                               const reference::Learner& learner, std::vector<Finding>& findings) {
  const Rational& demand = job.auction.demand;
  const Rational task = terms.tasks ? demand / Rational(*terms.tasks) : Rational(0);
  std::uint64_t below = 0;
  std::optional<reference::Indices> known;  // Until workers are told apart, all share these.
  Rational allowed;
  audit::Range unremarkable;
  for (std::size_t bid = 0; bid < job.workers.size(); ++bid) {
    if (reference::Indices indices = learner.indices(job.workers[bid], job.number);
        indices != known) {
      allowed = pessimistic_capacity(*terms.settings, indices, demand);
      const Rational slack = allowed * learner_noise() + terms.tolerance.capacity;
      unremarkable = {allowed - slack - task, allowed + slack};
      known = std::move(indices);
    }
    const Rational& recorded = job.auction.capacities[bid];
    if (recorded > unremarkable.high) {
      findings.push_back({Law::pessimism, Finding::Field::capacity, bid, recorded, allowed});
    }
    below += recorded < unremarkable.low ? 1 : 0;
  }
  return below;
}

void learn(const RecordedJob& job, const Conformity& conformity, reference::Learner& learner) {
  for (std::size_t bid = 0; bid < job.tasks.size(); ++bid) {
    const std::optional<RecordedJob::Task>& task = job.tasks[bid];
    // Exports fill a loser's cells with zeros, which tell of no task.
    if (!task || (job.outcome.allocation[bid].sign() <= 0 && task->duration.is_zero())) {
      continue;
    }
    if (const Rational& share = conformity.largest_share(bid); share.sign() > 0) {
      learner.observe(job.workers[bid],
                      {share / job.auction.demand, task->duration, task->failed_at});
    }
  }
}

/// A rule is tried on a job only while that can change what the summary says.
void fit_other_rules(const RecordedJob& job, Conformity& cheapest, bool faulty,
                     std::vector<RuleFit>& rules) {
  for (RuleFit& fit : rules) {
    if (!fit.every_job && !faulty) {
      continue;
    }
    bool fits = false;
    if (fit.rule != Rule::td_ucb_separated) {
      fits = cheapest.holds(fit.rule);
    } else {
      fits = reference::is_exploration(job.number) ? cheapest.pays_ceiling()
                                                   : cheapest.holds(Rule::td_ucb);
    }
    fit.every_job = fit.every_job && fits;
    fit.faulty_jobs += faulty && fits ? 1 : 0;
  }
}

}  // namespace

const Rational& floating_point_noise() {
  static const Rational noise = reference::fraction(1, 10'000'000'000'000);
  return noise;
}

Verdict AuditSummary::verdict() const {
  if (jobs == 0) {
    return Verdict::inconclusive;
  }
  return faulty_jobs == 0 ? Verdict::pass : Verdict::violation;
}

Auditor::Auditor(AuditTerms terms) : terms_(std::move(terms)) {
  const RecordTolerance& tolerance = terms_.tolerance;
  if (tolerance.payment.value_or(0) < 0 || tolerance.share.value_or(0) < 0 ||
      tolerance.capacity < 0) {
    throw InvalidInput("a tolerance must not be negative");
  }
  if (terms_.tasks == 0) {
    throw InvalidInput("the number of tasks must be positive");
  }
  if (terms_.settings) {
    learner_ = make_learner(terms_.learner, *terms_.settings);
  }
  for (const Rule rule : reference::all_rules) {
    if (rule != terms_.rule) {
      summary_.other_rules.push_back({rule});
    }
  }
}

std::vector<Finding> Auditor::check(const RecordedJob& job) {
  require_valid(job, terms_);
  const bool separated = terms_.rule == Rule::td_ucb_separated;
  const bool exploration = separated && reference::is_exploration(job.number);
  Conformity conformity(job, terms_, exploration);
  std::vector<Finding> findings =
      conformity.findings(separated && !exploration ? Rule::td_ucb : terms_.rule);
  if (exploration) {
    Conformity cheapest(job, terms_, false);
    fit_other_rules(job, cheapest, !findings.empty(), summary_.other_rules);
  } else {
    fit_other_rules(job, conformity, !findings.empty(), summary_.other_rules);
  }
  if (learner_) {
    summary_.capacities_below_allowed += check_capacities(job, terms_, *learner_, findings);
    if (reference::learns_from(terms_.rule, job.number)) {
      learn(job, conformity, *learner_);
    }
  }
  ++summary_.jobs;
  summary_.faulty_jobs += findings.empty() ? 0 : 1;
  summary_.exploration_jobs += exploration ? 1 : 0;
  summary_.shortfall_jobs += conformity.falls_short() ? 1 : 0;
  summary_.largest_budget =
      std::max(summary_.largest_budget, job.auction.ceiling * job.auction.demand);
  std::ranges::stable_sort(findings, {}, [&](const Finding& finding) {
    return finding.bid.value_or(job.auction.bids.size());
  });
  return findings;
}

}  // namespace tducb::properties
