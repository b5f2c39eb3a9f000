// Records that do not conform are put to the laws, which name what is broken.
#include <algorithm>
#include <utility>

#include "audit/conformity.hpp"

namespace tducb::properties::audit {

using Field = Finding::Field;

void Conformity::add_share_findings(std::vector<Finding>& findings) {
  const Auction& ample = ample_->auction();
  std::vector<bool> infeasible(workers_.size());
  for (Breach& breach : check_feasibility(ample, outcome_, {.overflow = share_slack_})) {
    if (breach.worker) {
      infeasible[*breach.worker] = true;
    } else if (!wrong_total_) {
      continue;
    }
    findings.push_back({Law::feasibility,
                        breach.worker ? Field::allocation : Field::total_allocation, breach.worker,
                        std::move(breach.actual), std::move(breach.expected)});
  }
  // Shares can be wrong without costing more: too few were bought, or another's overflowed.
  const bool too_dear = !exploration_ && !check_optimality(ample, outcome_, {}).empty();
  for (std::size_t bid = 0; bid < workers_.size(); ++bid) {
    if (workers_[bid].wrong_share && !infeasible[bid]) {
      findings.push_back({too_dear ? Law::optimality : Law::agreement, Field::allocation, bid,
                          outcome_.allocation[bid], *workers_[bid].wrong_share});
    }
  }
}

std::vector<Finding> Conformity::findings(reference::Rule rule) {
  audited_ = rule;
  std::vector<Finding> findings;
  if (any_wrong_share_ || wrong_total_) {
    add_share_findings(findings);
  }
  for (std::size_t bid = 0; bid < workers_.size(); ++bid) {
    if (std::optional<Rational> due = wrong_payment(rule, bid)) {
      findings.push_back(
          {Law::agreement, Field::payment, bid, outcome_.payments[bid], std::move(*due)});
    }
  }
  if (findings.empty()) {
    return findings;  // No rule here pays less than the bid.
  }
  for (Breach& breach : check_ir(auction_, outcome_, {.loss = payment_slack_})) {
    const Rational rounding = auction_.bids[*breach.worker] * share_rounding_ +
                              (bid_rounding_ + price_rounding_) * largest_share(*breach.worker);
    if (breach.expected - breach.actual > payment_slack_ + rounding) {
      findings.push_back({Law::ir, Field::payment, breach.worker, std::move(breach.actual),
                          std::move(breach.expected)});
    }
  }
  return findings;
}

}  // namespace tducb::properties::audit
