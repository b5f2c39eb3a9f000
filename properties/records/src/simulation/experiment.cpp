#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <future>

#include "simulation/runner.hpp"
#include "simulation/tally.hpp"

namespace tducb::properties {
namespace {

/// The runs of an experiment, which threads take one at a time.
class Runs {
 public:
  Runs(const Experiment& experiment, const ExperimentHooks& hooks)
      : experiment_(experiment),
        hooks_(hooks),
        marks_(curve_jobs(experiment.jobs)),
        tallies_(experiment.runs,
                 Tally(experiment.exact ? exact_optimum(experiment) : fast_optimum(experiment))) {}

  void work() {
    try {
      for (std::uint64_t run = next_run_++; run < experiment_.runs && !stopped_;
           run = next_run_++) {
        tallies_[run] = tally_run(run, tallies_[run]);
      }
    } catch (...) {
      stop();
      throw;
    }
  }

  void stop() { stopped_ = true; }
  [[nodiscard]] std::uint64_t jobs_done() const { return jobs_done_; }
  [[nodiscard]] ExperimentResult result() const { return summarize(tallies_, marks_); }

 private:
  // Works on a copy of the tally, and reports in batches, so that threads share no cache line.
  Tally tally_run(std::uint64_t run, Tally tally) {
    const Runner run_job =
        (experiment_.exact ? exact_runner : fast_runner)(experiment_, run, hooks_);
    const std::uint64_t batch = experiment_.exact ? 1 : 256;
    std::uint64_t job = 0;
    for (const std::uint64_t mark : marks_) {
      while (job < mark) {
        const std::uint64_t count = std::min(batch, mark - job);
        for (const std::uint64_t end = job + count; job < end; ++job) {
          if (stopped_) {
            return tally;
          }
          tally.add(run_job());
        }
        jobs_done_ += count;
      }
      tally.mark();
    }
    return tally;
  }

  const Experiment& experiment_;
  const ExperimentHooks& hooks_;
  std::vector<std::uint64_t> marks_;
  std::vector<Tally> tallies_;
  std::atomic<std::uint64_t> next_run_ = 0;
  std::atomic<std::uint64_t> jobs_done_ = 0;
  std::atomic<bool> stopped_ = false;
};

}  // namespace

std::vector<SimulatedWorker> paper_population(std::uint64_t seed) {
  const auto decimal = [](double value) {
    return reference::fraction(std::llround(value * 10'000), 10'000);
  };
  std::vector<SimulatedWorker> workers;
  for (const auto& [cost, mjct, mttf] : fast::paper_population(seed)) {
    workers.push_back({decimal(cost), decimal(mjct), decimal(mttf)});
  }
  return workers;
}

ExperimentResult run_experiment(const Experiment& experiment, unsigned threads,
                                const ExperimentHooks& hooks) {
  if (experiment.jobs == 0 || experiment.jobs > fast::max_simulated_jobs || experiment.runs == 0 ||
      threads == 0) {
    throw reference::InvalidInput("an experiment needs 1 to 10^12 jobs, a run and a thread");
  }
  Runs runs(experiment, hooks);
  std::vector<std::future<void>> workers;  // Their destructors wait for the threads.
  try {
    while (workers.size() < std::min<std::uint64_t>(threads, experiment.runs)) {
      workers.push_back(std::async(std::launch::async, &Runs::work, &runs));
    }
    for (std::future<void>& worker : workers) {
      while (worker.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        if (hooks.progress) {
          hooks.progress(runs.jobs_done());
        }
      }
      worker.get();
    }
  } catch (...) {
    runs.stop();
    throw;
  }
  return runs.result();
}

}  // namespace tducb::properties
