#include "released/bridge.hpp"

#include "formats/scenario.hpp"
#include "markets/table.hpp"
#include "results/doubts.hpp"

namespace tducb::checker {

Plan lifted(const properties::Domain& domain) {
  Plan plan;
  plan.bidders = {domain.min_workers, domain.max_workers};
  plan.quantities = domain.quantities;
  plan.prices = domain.prices;
  plan.floor = domain.floor;
  plan.ceiling = domain.ceiling;
  if (domain.demand) {
    plan.demand = {*domain.demand, *domain.demand};
  }
  return plan;
}

Witness lifted(const properties::Witness& witness) {
  Witness general{as_question(witness.auction)};
  if (witness.worker && witness.misreport && *witness.worker < witness.auction.bids.size()) {
    general = lie_of(general.truth, {*witness.worker});
    general.lie->bids[*witness.worker] = *witness.misreport;
  }
  general.focus = Focus{witness.worker};
  return general;
}

Counterexample lifted(const properties::Counterexample& found) {
  Counterexample general{.law = std::string(name(found.law)), .market = &td_ucb_market()};
  general.witness = lifted(found.witness);
  if (found.scenario) {
    general.history = checked_history(*found.scenario);
  }
  general.subject = found.subject;
  general.case_index = found.case_index;
  general.amount = found.amount;
  general.explanation = found.explanation;
  if (found.outcome) {
    general.answer = as_answer(*found.outcome);
  }
  if (found.misreport_outcome) {
    general.other_answer = as_answer(*found.misreport_outcome);
  }
  general.utility = found.utility;
  general.deviating_utility = found.deviating_utility;
  return general;
}

properties::Counterexample lowered(const Counterexample& found) {
  const Witness& witness = found.witness;
  const auto outcome = [](const std::optional<Answer>& answer) {
    return answer && !answer->refusal ? std::optional(as_outcome(*answer)) : std::nullopt;
  };
  const std::optional<std::size_t> worker = witness.focus.value_or(Focus{}).bidder;
  return {properties::law_named(found.law).value(),
          {as_auction(witness.truth), worker,
           witness.lie ? std::optional(witness.lie->bids[worker.value()]) : std::nullopt},
          found.history ? std::optional(as_scenario(*found.history)) : std::nullopt,
          found.subject,
          found.case_index,
          found.amount,
          found.explanation,
          outcome(found.answer),
          outcome(found.other_answer),
          found.utility,
          found.deviating_utility};
}

properties::Replay lowered(const Ruling& ruling) {
  return {ruling.verdict,
          ruling.counterexample ? std::optional(lowered(*ruling.counterexample)) : std::nullopt,
          describe(ruling.doubt)};
}

}  // namespace tducb::checker
