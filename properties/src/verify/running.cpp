// The parts that a plan's cases consist of.
#include <algorithm>

#include "laws/table.hpp"
#include "markets/table.hpp"
#include "td_ucb/parts.hpp"
#include "verify/verify.hpp"

namespace tducb::checker {

Report run_plan(const Subjects& subjects, const Plan& plan, const Control& control, TimeSource time,
                const Manner& manner) {
  const Market& market = *market_of(plan);
  const bool spans_jobs = market.about().horizons != nullptr;
  std::vector<const Law*> auction_laws;
  for (const std::string& law : plan.laws) {
    if (!needs_own_learner(market, *law_named(law))) {
      auction_laws.push_back(law_named(law));
    }
  }
  std::vector<JobSubject*> learners;
  for (Subject* subject : subjects.checked) {
    if (JobSubject* learner = as_learner(*subject); spans_jobs && learner != nullptr) {
      learners.push_back(learner);
    }
  }
  // Histories know nothing of the user's own auctions, of another program, or of a tolerance in
  // cents.
  const bool has_histories =
      std::ranges::any_of(plan.laws,
                          [&](const std::string& law) {
                            return needs_own_learner(market, *law_named(law)) &&
                                   !law_named(law)->is_gain;
                          }) ||
      (plan.auctions.empty() && subjects.against == nullptr && plan.payment_tolerance == 0);
  const bool has_horizon = spans_jobs && plan.horizon;
  std::vector<std::unique_ptr<Search::Part>> parts;
  if (!auction_laws.empty()) {
    parts.push_back(
        auction_part(market, plan, subjects, auction_laws, auctions_of(plan, subjects)));
  }
  if (has_histories && !learners.empty()) {
    parts.push_back(history_part(plan, learners));
  }
  if (has_horizon) {
    parts.push_back(horizon_part(plan, learners.front()->engine_rule()));
  }
  Report report = Search(market, plan, control, std::move(time), manner).run(parts);
  if (std::optional<Counterexample>& found = report.laws.back().counterexample;
      has_horizon && found) {
    found = with_lie_as_history(*found);
  }
  report.unchecked = unchecked_laws(plan);
  report.is_shard = plan.shard.count > 1;
  report.ranks = !plan.auctions.empty();
  return report;
}

}  // namespace tducb::checker
