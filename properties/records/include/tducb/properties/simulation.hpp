// Experiments: a mechanism on simulated workers, measured against one that knows their means.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "tducb/fast/simulation.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::properties {

/// A worker's true cost per unit, which it bids, and its true means. Its id is its place.
struct SimulatedWorker {
  reference::Rational cost;
  reference::Rational mjct;
  reference::Rational mttf;
};

/// fast::paper_population(), as the decimals that it stands for.
std::vector<SimulatedWorker> paper_population(std::uint64_t seed);

struct Experiment {
  reference::Terms terms;
  reference::LearnerKind learner = reference::LearnerKind::robust_ucb;
  std::vector<SimulatedWorker> workers;
  std::uint64_t jobs = 1;
  std::uint64_t runs = 1;
  std::uint64_t seed = 1;
  bool exact = false;  ///< Run the reference, on the same random numbers.
};

/// A mean over the runs.
struct Estimate {
  double mean = 0;
  std::optional<double> margin;  ///< Half the width of Student's 95% interval; none for one run.
};

template <class Number>
struct JobFigures {
  Number cost{};
  Number payment{};
  Number winners{};
};

struct CurvePoint {
  std::uint64_t job = 0;
  JobFigures<Estimate> figures;  ///< Per job, over those since the point before.
  Estimate regret;               ///< Over all jobs so far.
};

struct ExperimentResult {
  JobFigures<double> optimal;  ///< The same rule, on the true means.
  JobFigures<Estimate> last;
  JobFigures<Estimate> mean;
  Estimate regret;                ///< Cost beyond the optimum, summed over the jobs.
  std::vector<CurvePoint> curve;  ///< Up to 20 points for each factor of ten in the job number.
  /// The job from which the winners stay the optimal set in every run.
  std::optional<std::uint64_t> optimal_set_from;

  // Counts over all runs together.
  std::uint64_t tasks = 0;
  std::uint64_t failures = 0;
  std::uint64_t constraint_violations = 0;
  std::uint64_t uncovered_jobs = 0;
  std::uint64_t late_tasks = 0;  ///< Those that really took longer than the deadline.
  std::uint64_t late_jobs = 0;   ///< Those with a late task.
};

/// Any may be empty. An exception from one stops every run, and reaches the caller.
struct ExperimentHooks {
  /// Called on the caller's thread, about twenty times a second, with the jobs done in all runs.
  std::function<void(std::uint64_t)> progress;

  /// The one for the experiment's engine is called, on another thread, for each job of the first
  /// run. Rows are in the order of the workers; observations name theirs.
  std::function<void(std::uint64_t job, std::span<const fast::JobRow>)> fast_job;
  std::function<void(const reference::ClearedJob&, std::span<const reference::Observation>)>
      exact_job;
};

/// Spreads the runs over `threads`, which changes no result. Throws std::invalid_argument unless
/// there is a job, a run and a thread, and the engine accepts the terms and the workers.
ExperimentResult run_experiment(const Experiment& experiment, unsigned threads = 1,
                                const ExperimentHooks& hooks = {});

}  // namespace tducb::properties
