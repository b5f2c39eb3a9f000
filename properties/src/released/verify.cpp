#include "tducb/properties/verify.hpp"

#include <algorithm>

#include "laws/table.hpp"
#include "markets/table.hpp"
#include "released/bridge.hpp"
#include "td_ucb/history/parts.hpp"

namespace tducb::properties {

using reference::InvalidInput;

std::vector<Law> planned_laws(std::span<Subject* const> subjects, const Plan& plan) {
  validate(plan.domain);
  if (subjects.empty()) {
    throw InvalidInput("there is no subject to verify");
  }
  if (plan.shard.number < 1 || plan.shard.number > plan.shard.count) {
    throw InvalidInput("shard K of N needs 1 <= K <= N");
  }
  if (plan.horizon && (*plan.horizon < 1 || *plan.horizon > max_horizon)) {
    throw InvalidInput("the horizon must be from 1 to " + std::to_string(max_horizon) + " jobs");
  }
  const bool learns = std::ranges::all_of(subjects, [](Subject* s) { return s->traits().learns; });
  std::vector<Law> laws = plan.laws;
  if (laws.empty()) {
    laws.assign(job_laws.begin(), job_laws.end());
    if (learns) {
      laws.insert(laws.end(), {Law::learner_agreement, Law::pessimism});
    }
  }
  if (plan.horizon) {
    laws.push_back(Law::horizon_dsic);
  }
  std::ranges::sort(laws);
  laws.erase(std::unique(laws.begin(), laws.end()), laws.end());
  const Law last = laws.back();
  if (last == Law::horizon_dsic && !plan.horizon) {
    throw InvalidInput("horizon-dsic needs a horizon");
  }
  if (std::ranges::count(learning_laws, last) > 0 &&
      (!learns || (last == Law::horizon_dsic && !subjects.front()->traits().rule))) {
    throw InvalidInput(std::string(name(last)) +
                       " spans several jobs, so it applies only to a built-in mechanism");
  }
  return laws;
}

Report verify(std::span<Subject* const> subjects, const Plan& plan, const Control& control) {
  checker::Plan general = checker::lifted(plan.domain);
  std::vector<const checker::Law*> auction_laws;
  for (const Law law : planned_laws(subjects, plan)) {
    general.laws.emplace_back(name(law));
    if (const checker::Law* known = checker::law_named(name(law))) {
      auction_laws.push_back(known);
    }
  }
  general.seed = plan.seed;
  general.cases = plan.cases;
  general.shard = plan.shard;
  general.fail_fast = plan.fail_fast;
  general.horizon = plan.horizon;
  general.learner = plan.learner;
  std::vector<std::unique_ptr<checker::Subject>> owned;
  std::vector<checker::Subject*> all;
  std::vector<Subject*> learners;
  for (Subject* subject : subjects) {
    all.push_back(owned.emplace_back(checker::lifted(*subject)).get());
    if (subject->traits().learns) {
      learners.push_back(subject);
    }
  }
  std::vector<checker::Search::Part> parts;
  if (!auction_laws.empty()) {
    parts.push_back(auction_part(checker::td_ucb_market(), general, all, auction_laws));
  }
  if (general.laws.front() != name(Law::horizon_dsic)) {
    parts.push_back(history_part(general, learners));
  }
  if (plan.horizon) {
    parts.push_back(population_part(general, subjects.front()->traits().rule.value()));
  }
  const checker::Report found = checker::Search(general, control).run(parts);
  Report report{{}, found.kinds, found.cases, found.queries, found.declined, found.failure};
  for (const checker::LawResult& result : found.laws) {
    report.laws.push_back(
        {law_named(result.law).value(), result.cases, result.checks, result.history_steps,
         result.largest_gain,
         result.counterexample ? std::optional(lowered(*result.counterexample)) : std::nullopt,
         result.doubt});
  }
  return report;
}

Report verify(Subject& subject, const Plan& plan, const Control& control) {
  return verify(std::array{&subject}, plan, control);
}

}  // namespace tducb::properties
