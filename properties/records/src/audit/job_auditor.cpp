#include "tducb/properties/detail/job_auditor.hpp"

#include <algorithm>
#include <utility>

#include "audit/capacity_check.hpp"
#include "audit/conformity.hpp"
#include "audit/quick_conformity.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties::detail {
namespace {

using audit::Conformity;
using audit::Shares;
using reference::InvalidInput;
using reference::Rule;

/// A rule is tried on a job only while that can change what the summary says.
void fit_other_rules(const RecordedJob& job, Conformity& cheapest,
                     const std::vector<Finding>& findings, std::vector<RuleFit>& rules) {
  const bool faulty = !findings.empty();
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

JobAuditor::JobAuditor(AuditTerms terms, Arithmetic arithmetic) : terms_(std::move(terms)) {
  const RecordTolerance& tolerance = terms_.tolerance;
  if (tolerance.payment.value_or(0) < 0 || tolerance.share.value_or(0) < 0 ||
      tolerance.capacity < 0 || tolerance.bid < 0 || tolerance.unit_price < 0) {
    throw InvalidInput("a tolerance must not be negative");
  }
  if (terms_.tasks == 0) {
    throw InvalidInput("the number of tasks must be positive");
  }
  if (terms_.explore_first != 0 && terms_.rule != Rule::td_ucb_separated) {
    throw InvalidInput("explore-first must be 0 unless the mechanism is td-ucb-separated");
  }
  if (terms_.settings) {
    capacities_ = std::make_unique<audit::CapacityCheck>(terms_, arithmetic);
  }
  if (arithmetic == Arithmetic::quick && audit::QuickConformity::suits(terms_)) {
    quick_ = std::make_unique<audit::QuickConformity>(terms_);
  }
  for (const Rule rule : reference::all_rules) {
    if (rule != terms_.rule) {
      summary_.other_rules.push_back({rule});
    }
  }
}

JobAuditor::~JobAuditor() = default;

/// True only if check_exactly() would find nothing, and would rule out no other rule.
bool JobAuditor::passes_quickly(const CompactJob& job) {
  const bool separated = terms_.rule == Rule::td_ucb_separated;
  if (!quick_ || !quick_->has_right_shares(job) ||
      !quick_->surely_pays(separated ? Rule::td_ucb : terms_.rule, residuals_)) {
    return false;
  }
  for (const RuleFit& fit : summary_.other_rules) {
    if (!fit.every_job) {
      continue;
    }
    const bool is_ordinary =
        fit.rule == Rule::td_ucb_separated && !reference::is_exploration(job.number);
    const Rule rule = is_ordinary ? Rule::td_ucb : fit.rule;
    if (rule != terms_.rule && !quick_->surely_pays(rule)) {
      return false;
    }
  }
  summary_.shortfall_jobs += quick_->falls_short() ? 1 : 0;
  if (capacities_) {
    quick_->largest_shares(shares_);
  }
  return true;
}

std::vector<Finding> JobAuditor::check_exactly(const CompactJob& job) {
  const bool exploration = terms_.schedule().explores(job.number);
  ++exact_jobs_;
  const RecordedJob record{
      job.number, exact(job.auction), {exact(job.allocation), exact(job.payments)}, job.workers};
  const Rule rule =
      terms_.rule == Rule::td_ucb_separated && !exploration ? Rule::td_ucb : terms_.rule;
  Conformity conformity(record, terms_, exploration ? Shares::exploring : Shares::cheapest);
  std::vector<Finding> findings = conformity.findings(rule);
  if (exploration) {
    Conformity cheapest(record, terms_, Shares::cheapest);
    fit_other_rules(record, cheapest, findings, summary_.other_rules);
  } else {
    fit_other_rules(record, conformity, findings, summary_.other_rules);
  }
  summary_.shortfall_jobs += conformity.falls_short() ? 1 : 0;
  std::vector<bool> is_faulty(residuals_.size());
  for (const Finding& finding : findings) {
    if (finding.bid) {
      is_faulty[*finding.bid] = true;
    }
  }
  shares_.clear();
  for (std::size_t bid = 0; bid < residuals_.size(); ++bid) {
    residuals_[bid] = is_faulty[bid] ? Residual{} : conformity.residual(bid);
    if (capacities_) {
      shares_.emplace_back(conformity.largest_share(bid));
    }
  }
  return findings;
}

const TaskHistory* JobAuditor::history() const {
  return capacities_ ? &capacities_->history() : nullptr;
}

std::span<const Cut> JobAuditor::cuts() const {
  return capacities_ ? capacities_->cuts() : std::span<const Cut>();
}

std::uint64_t JobAuditor::delay_needed() const {
  return capacities_ ? capacities_->delay_needed() : 0;
}

std::vector<Finding> JobAuditor::check(const CompactJob& job) {
  const CompactAuction& auction = job.auction;
  const bool exploration = terms_.schedule().explores(job.number);
  residuals_.resize(auction.bids.size());
  std::vector<Finding> findings;
  if (exploration || !passes_quickly(job)) {
    findings = check_exactly(job);
  }
  if (capacities_) {
    summary_.capacities_below_allowed += capacities_->check(job, findings);
    capacities_->learn(job, shares_);
  }
  ++summary_.jobs;
  summary_.faulty_jobs += findings.empty() ? 0 : 1;
  summary_.exploration_jobs += exploration ? 1 : 0;
  if (auction.demand != budgeted_.demand || auction.ceiling != budgeted_.ceiling) {
    budgeted_ = {auction.demand, auction.floor, auction.ceiling};
    summary_.largest_budget =
        std::max(summary_.largest_budget, auction.ceiling.exact() * auction.demand.exact());
  }
  std::ranges::stable_sort(findings, {}, [&](const Finding& finding) {
    return finding.bid.value_or(auction.bids.size());
  });
  return findings;
}

}  // namespace tducb::properties::detail
