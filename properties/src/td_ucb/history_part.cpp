#include "released/bridge.hpp"
#include "td_ucb/history/history.hpp"
#include "td_ucb/history/random_scenario.hpp"
#include "td_ucb/history/script.hpp"
#include "td_ucb/parts.hpp"

namespace tducb::checker {

Search::Part history_part(const Plan& plan, std::vector<properties::Subject*> subjects) {
  std::vector<properties::Law> laws;
  for (const std::string& law : plan.laws) {
    if (const auto known = properties::law_named(law);
        known && known != properties::Law::horizon_dsic) {
      laws.push_back(*known);
    }
  }
  return [&plan, laws, subjects = std::move(subjects)](Search& search) {
    const auto stop = [&] { return search.clock().is_over(); };
    for (properties::Subject* subject :
         laws.empty() ? std::vector<properties::Subject*>{} : subjects) {
      Draw draw = search.stream(Stream::history);
      const properties::HistoryExamination found =
          examine_history(*subject, properties::random_history(draw, plan.learner), laws, stop);
      for (const auto& [law, checks] : found.checks) {
        search.counts(name(law)).checks += checks;
        search.counts(name(law)).history_steps += found.steps.at(law);
        if (law == properties::Law::dsic) {
          Rational& largest = search.findings(name(law)).largest_gain;
          largest = std::max(largest, found.largest_gain);
        }
      }
      for (const auto& [law, violation] : found.violations) {
        if (!search.findings(name(law)).counterexample) {
          search.keep(lifted(shrink_history(*subject, violation, stop)));
        }
      }
      search.clock().check();
    }
  };
}

Ruling replay_history(const Counterexample& saved, properties::Subject& subject,
                      const Clock& clock) {
  const properties::Law law = properties::law_named(saved.law).value();
  const properties::HistoryExamination found =
      examine_history(subject, properties::fitted(*saved.scenario, subject.traits().numbers),
                      {&law, 1}, [&] { return clock.is_over(); });
  if (!found.violations.empty()) {
    return {Verdict::violation, lifted(found.violations.begin()->second)};
  }
  if (clock.is_over() || !found.checks.contains(law) || found.checks.at(law) == 0) {
    return {.doubt = "the scenario was cut short, or has no job that the law applies to"};
  }
  return {Verdict::pass};
}

}  // namespace tducb::checker
