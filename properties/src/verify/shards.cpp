#include "verify/shards.hpp"

#include "formats/documents.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {

std::string_view difference(const Plan& a, const Plan& b) {
  // All of a plan but what the list below names by itself.
  const auto auctions_in = [](Plan plan) {
    plan.shard = {};
    return json::line(plan_json(plan));
  };
  const std::initializer_list<std::pair<std::string_view, bool>> aspects{
      {"market", a.market == b.market && a.additive == b.additive},
      {"seed", a.seed == b.seed},
      {"number of shards", a.shard.count == b.shard.count},
      {"number of cases", a.cases == b.cases},
      {"time limit", a.seconds == b.seconds},
      {"choice of laws", a.laws == b.laws},
      {"learner", a.learner == b.learner},
      {"horizon", a.horizon == b.horizon},
      {"--fail-fast", a.fail_fast == b.fail_fast},
      {"--skip-errors", a.skip_errors == b.skip_errors},
      {"--in-expectation", a.in_expectation == b.in_expectation},
      {"--fit", a.fit == b.fit},
      {"--prove", a.prove == b.prove},
      {a.fit ? "auctions that --fit chose; give every shard the options that one lists as fitted, "
               "in place of --fit"
             : "choice of auctions to generate",
       auctions_in(a) == auctions_in(b)}};
  for (const auto& [aspect, same] : aspects) {
    if (!same) {
      return aspect;
    }
  }
  return {};
}

std::optional<std::uint64_t> cases_due(const Plan& plan, const Report& report) {
  if (!plan.cases || plan.seconds || report.memory || report.crashed_often || report.interrupted ||
      (report.failure && !report.went_on) ||
      (plan.fail_fast && verdict(report) == Verdict::violation)) {
    return std::nullopt;
  }
  return (*plan.cases + plan.shard.count - plan.shard.number) / plan.shard.count;
}

}  // namespace tducb::checker
