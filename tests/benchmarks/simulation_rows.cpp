#include <fmt/core.h>
#include <hwy/targets.h>

#include <cmath>
#include <stdexcept>

#include "comparison.hpp"
#include "scalar_simulation.hpp"

namespace tducb::bench {
namespace {

const fast::Terms paper_terms{.floor = 10, .ceiling = 100};

fast::Simulation paper_simulation(fast::LearnerKind learner) {
  return {paper_terms, learner, fast::paper_population(1), {}};
}

/// One side of a race over 10^6 jobs, run in a hundred stretches.
template <class Simulator>
struct Racer {
  Simulator simulator;
  double seconds = 0;
  double money = 0;

  void run_stretch() {
    seconds += seconds_for([&] {
      for (int job = 0; job < 10'000; ++job) {
        const fast::Totals totals = simulator.run_job().totals;
        money += totals.total_cost + totals.total_payment;
      }
    });
  }
};

template <class Other>
Times race(Racer<fast::Simulation>& work, Racer<Other>& against) {
  for (int stretch = 0; stretch < 100; ++stretch) {
    work.run_stretch();
    against.run_stretch();
  }
  return {work.seconds, against.seconds};
}

Times against_scalar_loop() {
  Racer<fast::Simulation> vector{paper_simulation(fast::LearnerKind::robust_ucb)};
  Racer<ScalarSimulation> scalar{{paper_terms, fast::paper_population(1)}};
  const Times times = race(vector, scalar);
  // Runs differ by some parts in 10^5, so this shows that both ran the same experiment.
  if (std::abs(vector.money / scalar.money - 1) > 2e-4) {
    throw std::runtime_error(fmt::format("cost and payment sum to {}, but to {} in the baseline",
                                         vector.money, scalar.money));
  }
  return times;
}

Times against_robust_ucb() {
  Racer<fast::Simulation> sequential{paper_simulation(fast::LearnerKind::sequential)};
  Racer<fast::Simulation> robust{paper_simulation(fast::LearnerKind::robust_ucb)};
  return race(sequential, robust);
}

}  // namespace

void add_simulation_rows() {
  add_row("simulate 10^6 jobs / tuned scalar loop", 1, [](benchmark::State& state) {
    compare(state, {Target::Kind::times_as_fast, 10}, against_scalar_loop);
  });
  add_row("simulate 10^6 jobs, no AVX-512 / tuned scalar loop", 1, [](benchmark::State& state) {
    const auto targets = hwy::SupportedTargets();
    forgo_avx512();
    compare(state, {Target::Kind::times_as_fast}, against_scalar_loop);
    hwy::SetSupportedTargetsForTest(targets);
  });
  add_row("simulate with sequential / with robust-ucb", 1, [](benchmark::State& state) {
    compare(state, {Target::Kind::times_as_slow, 2}, against_robust_ucb);
  });
}

}  // namespace tducb::bench
