#include "td_ucb/history/parts.hpp"

#include "released/bridge.hpp"
#include "td_ucb/history/history.hpp"
#include "td_ucb/history/horizon.hpp"
#include "td_ucb/history/random_scenario.hpp"

namespace tducb::properties {

using checker::Search;

Search::Part history_part(const checker::Plan& plan, std::vector<Subject*> subjects) {
  std::vector<Law> laws;
  for (const std::string& law : plan.laws) {
    if (const std::optional<Law> known = law_named(law)) {
      laws.push_back(*known);
    }
  }
  return [&plan, laws, subjects = std::move(subjects)](Search& search) {
    for (Subject* subject : subjects) {
      Draw draw = search.stream(checker::Stream::history);
      const HistoryExamination found =
          examine_history(*subject, random_history(draw, plan.learner), laws, search.stop());
      for (const auto& [law, checks] : found.checks) {
        search.count(name(law), checks, law == Law::dsic ? found.largest_gain : 0);
        search.result(name(law)).history_steps += found.steps.at(law);
      }
      for (const auto& [law, violation] : found.violations) {
        if (!search.result(name(law)).counterexample) {
          search.keep(checker::lifted(shrink_history(*subject, violation, search.stop())));
        }
      }
    }
  };
}

Search::Part population_part(const checker::Plan& plan, reference::Rule rule) {
  return [&plan, rule](Search& search) {
    constexpr std::uint64_t period = 499;  // Prime, so that shards share the populations evenly.
    if (search.index() >= usual_populations && search.index() % period != 0 &&
        plan.laws.size() > 1) {
      return;
    }
    Draw draw = search.stream(checker::Stream::population);
    Scenario population = random_population(
        draw, plan.learner.value_or(reference::LearnerKind::robust_ucb), plan.horizon.value());
    population.terms.rule = rule;
    const HorizonSearch found = search_deviations(population, search.stop());
    search.count(name(Law::horizon_dsic), found.checks, found.largest_gain);
    checker::LawResult& tally = search.result(name(Law::horizon_dsic));
    if (!found.suspect || tally.counterexample) {
      return;
    }
    Replay confirmed =
        judge_deviation(shrink_deviation(*found.suspect, search.stop()), search.stop());
    if (confirmed.verdict == Verdict::pass) {
      confirmed = judge_deviation(*found.suspect, search.stop());
    }
    if (confirmed.counterexample) {
      search.keep(checker::lifted(*confirmed.counterexample));
    } else {
      tally.doubt = confirmed.verdict == Verdict::pass
                        ? "the fast engine saw a gain that the exact engine does not confirm"
                        : confirmed.doubt;
    }
  };
}

}  // namespace tducb::properties
