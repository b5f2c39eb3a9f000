#include "basics/numbers.hpp"
#include "laws/incentives.hpp"
#include "questions/terms.hpp"
#include "search/case.hpp"
#include "search/naming.hpp"

namespace tducb::checker {
namespace {

/// 1 if some task of the run is beyond what the worker's true means allow, and else 0.
Measure measure_pessimism(const Answered& seen) {
  const Question& truth = seen.witness.truth;
  const reference::JobSettings settings = settings_of(truth.run->terms);
  const reference::Constraints constraints = constraints_on_means(settings);
  std::vector<Rational> safe;
  safe.reserve(truth.scripts.size());
  for (const Script& script : truth.scripts) {
    safe.push_back(reference::capacity(constraints, script.mjct, script.mttf, *truth.demand));
  }
  const Rational slack = std::max(seen.allowance.share, *truth.demand * least_capacity_error());
  std::uint64_t number = 0;
  for (const PlayedJob& job : seen.answer.trace->jobs) {
    ++number;
    for (std::size_t place = 0; place < job.workers.size(); ++place) {
      const std::size_t worker = job.workers[place];
      if (const Rational& share = job.reply.allocation[place];
          share > safe[worker] && share - safe[worker] > slack) {
        return {
            1, settings.error_probability, 1, {worker}, [=, &market = seen.setup.market, &truth] {
              const auto [given, most] = apart(share, safe[worker]);
              return ("in job " + std::to_string(number) + ", " +
                      bidder_name(market, truth, worker) + " gets a share of ")
                  .append(given)
                  .append(", but its true means allow only ")
                  .append(most);
            }};
      }
    }
  }
  return {0, settings.error_probability};
}

/// A radius that the search has narrowed, so that learning matters, forfeits the claim. So this
/// law has a run of its own, with the radius that the user gave or else the full one.
void check_pessimism(Case& examined, const Law& law) {
  const auto given = examined.setup.plan.terms.find("radius_factor");
  Question confident = examined.truth;
  confident.run->terms["radius_factor"] = given != examined.setup.plan.terms.end()
                                              ? given->second
                                              : reference::JobSettings().radius_factor;
  confident == examined.truth ? examined.check_outcome(law, 1)
                              : examined.check_outcome(law, confident);
}

}  // namespace

Law pessimism() {
  return {
      .name = "pessimism",
      .statement = "Tasks stay within what the true means allow, as often as the learner promises.",
      .judged = Judged::by_frequency,
      .counts_money = false,
      .reads_jobs = true,
      .spans_jobs = true,
      .unfit = needs_rounds,
      .on_case = check_pessimism,
      .measure = measure_pessimism};
}

}  // namespace tducb::checker
