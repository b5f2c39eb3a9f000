#include <algorithm>
#include <ranges>

#include "td_ucb/fast_engine.hpp"
#include "td_ucb/history/horizon.hpp"

namespace tducb::properties {
namespace {

constexpr int deadline = 50;

/// The longest whole completion time that the learner comes to trust with a whole job within two
/// thirds of the horizon, if it sees every job. Zero if there is none.
int slowest_trusted(const Scenario& scenario) {
  // Longer horizons need no slower workers, and would only make this take longer.
  const std::uint64_t jobs = std::min<std::uint64_t>(scenario.jobs * 2 / 3, 20'000);
  const fast::JobSettings settings = to_fast(scenario.terms).settings;
  const auto is_trusted = [&](int time) {
    const auto learner = fast::make_learner(to_fast(scenario.learner), settings);
    for (std::uint64_t job = 1; job <= jobs; ++job) {
      learner->observe(0, {.fraction = 1, .duration = static_cast<double>(time)});
    }
    return learner->indices(0, jobs + 1).mjct_upper <= deadline;
  };
  const auto times = std::views::iota(1, deadline + 1);
  return static_cast<int>(std::ranges::partition_point(times, is_trusted) - times.begin());
}

}  // namespace

Scenario random_population(Draw& draw, reference::LearnerKind learner, std::uint64_t jobs) {
  Scenario scenario{.learner = learner, .jobs = jobs};
  reference::JobSettings& settings = scenario.terms.settings;
  // The failure bound is slack, so the deadline alone sets the capacities.
  settings = {.constraints = {deadline, reference::fraction(1, 2)},
              .mjct_min = 1,
              .mttf_min = 1000,
              .mttf_max = 1000,
              .sigma = reference::fraction(draw.between(0, 1), 4)};

  // A narrower range is learnt sooner, but leaves less of a job at stake.
  int slowest = 0;
  for (int margin = draw.one_of({20, 30, 40}); margin > 0 && slowest < 10; margin /= 2) {
    settings.mjct_max = deadline + margin;
    scenario.terms.ceiling = margin < 20 ? 1000 : 100;
    slowest = slowest_trusted(scenario);
  }

  std::vector<int> times(draw.percent(85) ? 2 : 3);
  for (int& time : times) {
    time = draw.between(1, slowest > 1 ? slowest : deadline);
  }
  // Most often the dearest worker is the quickest, and so has the most to gain from going first.
  if (draw.percent(85)) {
    std::ranges::sort(times, std::greater<>());
    times.back() = (times.back() + 1) / 2;
  }
  int cost = draw.between(5, 40);
  for (const int time : times) {
    ScriptedWorker worker{.costs = {Rational(cost)},
                          .completion_times = {time},
                          .failure_times = {std::nullopt},
                          .mjct = time,
                          .mttf = 1000};
    if (settings.sigma > 0) {
      const Rational spread = worker.mjct * draw.part(8) / 4;
      worker.completion_times = {worker.mjct - spread, worker.mjct + spread};
    }
    scenario.workers.push_back(std::move(worker));
    cost += draw.one_of({0, 1, 1, 1, 2, 3});
  }
  return scenario;
}

}  // namespace tducb::properties
