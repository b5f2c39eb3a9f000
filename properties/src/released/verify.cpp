// The search of release 1.0, on the general one.
#include "tducb/properties/verify.hpp"

#include <algorithm>

#include "markets/table.hpp"
#include "released/bridge.hpp"
#include "results/verdict.hpp"
#include "verify/verify.hpp"

namespace tducb::properties {
namespace {

using reference::InvalidInput;

struct General {
  General(std::span<Subject* const> released, const Plan& given)
      : plan(checker::lifted(given.domain)) {
    validate(given.domain);
    for (Subject* subject : released) {
      subjects.checked.push_back(owned.emplace_back(checker::lifted(*subject)).get());
    }
    for (const Law law : given.laws) {
      plan.laws.emplace_back(name(law));
    }
    plan.seed = given.seed;
    plan.shard = given.shard;
    plan.fail_fast = given.fail_fast;
    plan.horizon = given.horizon;
    plan.learner = given.learner;
    plan = completed(plan, subjects);
    plan.cases = given.cases;
  }

  std::vector<std::shared_ptr<checker::Subject>> owned;
  checker::Subjects subjects;
  checker::Plan plan;
};

/// Its doubts are settled already, so only its checks are left to count.
checker::LawResult general_result(const LawResult& result) {
  checker::LawResult general{std::string(name(result.law)), result.cases, result.checks,
                             result.history_steps};
  general.largest_gain = result.largest_gain;
  general.counterexample =
      result.counterexample ? std::optional(checker::lifted(*result.counterexample)) : std::nullopt;
  if (!result.doubt.empty()) {
    general.doubt = {checker::Doubt::Kind::recorded, result.doubt};
  }
  return general;
}

checker::Report general_report(const Report& report) {
  checker::Report general;
  general.market = &checker::td_ucb_market();
  std::ranges::transform(report.laws, std::back_inserter(general.laws), general_result);
  general.kinds = report.kinds;
  general.cases = report.cases;
  general.queries = report.queries;
  general.declined = report.declined;
  general.failure = report.failure;
  general.interrupted = report.interrupted;
  general.has_evidence = false;
  return general;
}

Report released_report(checker::Report general) {
  Report report{{},
                general.kinds,
                general.cases,
                general.queries,
                general.declined,
                general.failure,
                general.interrupted};
  for (const checker::LawResult& result : general.laws) {
    report.laws.push_back(
        {law_named(result.law).value(), result.cases, result.checks, result.history_steps,
         result.largest_gain,
         result.counterexample ? std::optional(lowered(*result.counterexample)) : std::nullopt,
         describe(doubt_of(result, general))});
  }
  if (general.has_evidence) {
    report.evidence = std::make_shared<const checker::Report>(std::move(general));
  }
  return report;
}

/// With its evidence if it has any, and else as its own fields have it.
checker::Report weighed(const Report& report, bool with_evidence) {
  checker::Report general = with_evidence ? *report.evidence : general_report(report);
  general.interrupted = report.interrupted;
  general.failure = report.failure;
  return general;
}

}  // namespace

std::vector<Law> planned_laws(std::span<Subject* const> subjects, const Plan& plan) {
  std::vector<Law> laws;
  for (const std::string& law : General(subjects, plan).plan.laws) {
    laws.push_back(law_named(law).value());
  }
  return laws;
}

Report verify(std::span<Subject* const> subjects, const Plan& plan, const Control& control) {
  const General general(subjects, plan);
  return released_report(run_plan(general.subjects, general.plan, control));
}

Report verify(Subject& subject, const Plan& plan, const Control& control) {
  return verify(std::array{&subject}, plan, control);
}

Report merge(Report report, const Report& other) {
  const bool with_evidence = report.evidence && other.evidence;
  checker::Report whole = weighed(report, with_evidence);
  merge_into(whole, weighed(other, with_evidence));
  report = released_report(std::move(whole));
  return report;
}

Verdict verdict(const LawResult& result, const Report& report) {
  return verdict(general_result(result), general_report(report));
}

Verdict verdict(const Report& report) { return verdict(general_report(report)); }

std::string summary(const LawResult& result, const Report& report) {
  return summary(general_result(result), general_report(report));
}

std::string summary(const Report& report) {
  return summary(weighed(report, report.evidence != nullptr));
}

Replay replay(const Counterexample& saved, Subject& subject, const std::function<bool()>& stop) {
  Counterexample checked = saved;
  if (!saved.scenario && std::ranges::count(job_laws, saved.law) > 0) {
    const auto& [auction, worker, misreport] = saved.witness;
    reference::validate(auction);
    if (saved.law != Law::dsic && saved.law != Law::monotonicity) {
      checked.witness = {auction};
    } else if (!worker || *worker >= auction.bids.size() || !misreport) {
      throw InvalidInput(std::string(name(saved.law)) +
                         " needs a misreport, and one of the workers");
    }
  }
  return lowered(
      checker::replay(checker::lifted(checked), {{checker::lifted(subject).get()}}, {}, stop));
}

}  // namespace tducb::properties
