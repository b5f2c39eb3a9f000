#include "verify/proving.hpp"

#include "basics/words.hpp"
#include "markets/table.hpp"
#include "proof/claims.hpp"

namespace tducb::checker {
namespace {

/// Of a complete plan, before any fit. Empty if there is none.
std::string fault_in_proof(const Plan& plan, const Subjects& subjects) {
  const std::size_t most = plan.prove.value_or(0);
  if (most < 1 || most > most_proved_bidders) {
    return "takes a number of bidders from 1 to " + std::to_string(most_proved_bidders);
  }
  if (market_of(plan)->about().has_runs) {
    return "is about one auction, so it means nothing " + market_of(plan)->about().where();
  }
  if (plan.auctions.empty() && most < plan.bidders->least) {
    return std::to_string(most) + " leaves no auction, since --bidders starts at " +
           std::to_string(plan.bidders->least);
  }
  return laws_to_prove(plan, subjects).empty()
             ? "decides none of these laws; it decides " + listed(symbolic::provable_laws()) +
                   ", and the last two only between different programs"
             : "";
}

}  // namespace

Aimed search_and_prove(const Plan& plan, const Aiming& aiming, const ProofWatchers& watchers) {
  if (!plan.prove) {
    return aimed_search(plan, aiming);
  }
  if (const std::string fault = fault_in_proof(completed(plan, aiming.subjects), aiming.subjects);
      !fault.empty()) {
    throw reference::InvalidInput("--prove " + fault);
  }
  Clock clock(aiming.stop, plan.seconds, aiming.time);
  Plan searched = plan;
  if (plan.seconds) {
    searched.seconds = *plan.seconds / 2;
  }
  Aimed aimed = aimed_search(searched, aiming);
  aimed.plan.seconds = plan.seconds;
  add_proof(aimed.report, aimed.plan, aiming.subjects, auctions_of(aimed.plan, aiming.subjects),
            clock, watchers);
  return aimed;
}

}  // namespace tducb::checker
