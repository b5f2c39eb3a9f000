#include <algorithm>

#include "laws/table.hpp"
#include "markets/table.hpp"
#include "released/bridge.hpp"
#include "search/confirm.hpp"
#include "search/numbers.hpp"
#include "td_ucb/history/history.hpp"
#include "td_ucb/history/horizon.hpp"
#include "td_ucb/history/script.hpp"

namespace tducb::properties {
namespace {

using reference::InvalidInput;

Replay replay_scenario(Law law, Scenario scenario, Subject& subject,
                       const std::function<bool()>& stop) {
  validate(scenario);
  if (!subject.traits().learns || (law == Law::horizon_dsic && !subject.traits().rule)) {
    throw InvalidInput("this counterexample spans several jobs, and needs a built-in mechanism");
  }
  if (scenario.deviation.has_value() != (law == Law::horizon_dsic)) {
    throw InvalidInput("a scenario has a deviation for horizon-dsic, and for no other law");
  }
  if (law == Law::horizon_dsic) {
    scenario.terms.rule = *subject.traits().rule;
    return judge_deviation(scenario, stop);
  }
  const HistoryExamination found =
      examine_history(subject, fitted(scenario, subject.traits().numbers), {&law, 1}, stop);
  if (!found.violations.empty()) {
    return {Verdict::violation, found.violations.begin()->second};
  }
  if (stop() || !found.checks.contains(law) || found.checks.at(law) == 0) {
    return {.doubt = "the scenario was cut short, or has no job that the law applies to"};
  }
  return {Verdict::pass};
}

Witness fitted_witness(Law law, const Witness& saved, Numbers numbers) {
  reference::validate(saved.auction);
  if (saved.auction.bids.empty()) {
    throw InvalidInput("a counterexample needs at least one worker");
  }
  Witness witness{lowered(fitted(checker::lifted(saved.auction), numbers))};
  if (checker::law_named(name(law))->is_lie == nullptr) {
    return witness;
  }
  if (!saved.worker || *saved.worker >= saved.auction.bids.size() || !saved.misreport) {
    throw InvalidInput(std::string(name(law)) + " needs a misreport, and one of the workers");
  }
  if (*saved.misreport < saved.auction.floor || *saved.misreport > saved.auction.ceiling) {
    throw InvalidInput("the misreport is outside the range from the floor to the ceiling");
  }
  witness.worker = saved.worker;
  witness.misreport =
      std::clamp(fitted(*saved.misreport, numbers), witness.auction.floor, witness.auction.ceiling);
  return witness;
}

}  // namespace

Replay replay(const Counterexample& saved, Subject& subject, const std::function<bool()>& stop) {
  if (saved.scenario) {
    return replay_scenario(saved.law, *saved.scenario, subject, stop);
  }
  if (std::ranges::count(job_laws, saved.law) == 0) {
    throw InvalidInput(std::string(name(saved.law)) + " needs a scenario");
  }
  const std::unique_ptr<checker::Subject> general = checker::lifted(subject);
  const checker::Ruling ruling =
      confirm({checker::td_ucb_market(), {}, *general}, *checker::law_named(name(saved.law)),
              checker::lifted(Counterexample{saved.law, fitted_witness(saved.law, saved.witness,
                                                                       subject.traits().numbers)})
                  .witness);
  return {ruling.verdict,
          ruling.counterexample ? std::optional(lowered(*ruling.counterexample)) : std::nullopt,
          ruling.doubt};
}

}  // namespace tducb::properties
