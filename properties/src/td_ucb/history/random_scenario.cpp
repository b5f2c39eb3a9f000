#include "td_ucb/history/random_scenario.hpp"

#include <algorithm>
#include <cmath>

#include "basics/numbers.hpp"
#include "td_ucb/history/script.hpp"

namespace tducb::properties {
namespace {

using reference::fraction;
using reference::LearnerKind;

/// Within two ulps of the X at which sample number s stops counting in job t: X^2 = u*s/L.
Rational on_the_threshold(Draw& draw, const Scenario& scenario) {
  const reference::JobSettings& settings = scenario.terms.settings;
  const int job = draw.between(2, std::max(2, static_cast<int>(scenario.jobs)));
  const int ordinal = draw.between(1, std::min(job - 1, 4));
  const long double sigma = reference::to_double(settings.sigma);
  const long double time =
      reference::to_double(settings.mjct_max) *
      std::sqrt(std::exp(sigma * sigma) * ordinal / (4 * std::log(static_cast<long double>(job))));
  const Rational nearest = reference::from_double(static_cast<double>(time));
  return draw.percent(50) ? nearest : next_double(nearest, draw.percent(50));
}

/// Up to `longest` values, from a half to one and a half times `mean`.
std::vector<Rational> times_around(Draw& draw, const Rational& mean, int longest) {
  std::vector<Rational> times(static_cast<std::size_t>(draw.between(1, longest)));
  for (Rational& time : times) {
    time = mean * (fraction(1, 2) + draw.part(64));
  }
  return times;
}

ScriptedWorker random_worker(Draw& draw, const Scenario& scenario) {
  const reference::JobSettings& settings = scenario.terms.settings;
  ScriptedWorker worker{
      .mjct = settings.mjct_min + (settings.mjct_max - settings.mjct_min) * draw.part(16),
      .mttf = settings.mttf_min + (settings.mttf_max - settings.mttf_min) * draw.part(16)};
  if (draw.percent(15)) {
    worker.costs.resize(1 + draw.below(scenario.jobs));  // It joins late.
  }
  for (int count = draw.between(1, 12); count > 0; --count) {
    const int cost = draw.percent(50) ? 10 * draw.between(1, 10) : draw.between(10, 100);
    worker.costs.push_back(draw.percent(10) ? std::nullopt : std::optional<Rational>(cost));
  }
  worker.completion_times = times_around(draw, worker.mjct, 7);
  if (draw.percent(40)) {
    worker.completion_times = {on_the_threshold(draw, scenario)};
  } else if (draw.percent(15)) {
    worker.completion_times.push_back(draw.percent(50) ? 0 : 5 * settings.mjct_max);
  }
  for (int count = draw.between(1, 11); count > 0; --count) {
    worker.failure_times.push_back(draw.one_of<std::optional<Rational>>(
        {std::nullopt, std::nullopt, std::nullopt, settings.delta, settings.delta / 2,
         worker.mttf * draw.part(32)}));
  }
  return worker;
}

}  // namespace

Scenario random_history(Draw& draw, std::optional<LearnerKind> learner) {
  Scenario scenario;
  const bool is_long = draw.percent(3);
  scenario.jobs = static_cast<std::uint64_t>(is_long ? draw.between(20, 100) : draw.between(2, 4));
  // The sequential learner's indices do not move in a short history.
  const bool sequential = draw.percent(is_long ? 50 : 10);
  scenario.learner =
      learner.value_or(sequential ? LearnerKind::sequential : LearnerKind::robust_ucb);
  scenario.terms = {
      .demand = draw.one_of({1, 1, 1, 8}),
      .floor = draw.one_of({0, 10}),
      .ceiling = 100,
      .settings = {.constraints = {draw.one_of({20, 32, 50}), fraction(1, draw.one_of({2, 4, 8}))},
                   .mjct_min = draw.one_of({2, 10}),
                   .mjct_max = draw.one_of({64, 100}),
                   .mttf_min = draw.one_of({1, 8, 40}),
                   .mttf_max = draw.one_of({80, 200}),
                   .sigma = fraction(draw.between(0, 2), 4),
                   .delta = fraction(draw.one_of({1, 8, 32}), 4),
                   .radius_factor = fraction(draw.one_of({0, 0, 1, 4, 16, 256}), 64),
                   .error_probability = fraction(1, draw.one_of({2, 128}))}};
  if (draw.percent(10)) {
    scenario.terms.tasks = draw.one_of<std::uint64_t>({16, 1024});
  }
  for (int count = draw.between(2, 4); count > 0; --count) {
    scenario.workers.push_back(random_worker(draw, scenario));
  }
  // Someone bids in the first job, so that every history checks something.
  std::optional<Rational>& opening = scenario.workers.front().costs.front();
  opening = opening.value_or(50);
  return scenario;
}

}  // namespace tducb::properties
