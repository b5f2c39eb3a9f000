// The mechanism on simulated workers who bid their costs: log-normal completion times, exponential
// times to failure. A seed gives the same bits on every instruction set.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tducb/fast/mechanism.hpp"

namespace tducb::fast {

/// A worker's true cost per unit and true means. Its id is its place in the population.
struct SimulatedWorker {
  double cost = 0;
  double mjct = 0;
  double mttf = 0;
};

/// The paper's 250 good and 150 mediocre workers, drawn to four decimals.
std::vector<SimulatedWorker> paper_population(std::uint64_t seed);

/// Different runs of one seed are independent.
struct Seed {
  std::uint64_t seed = 1;
  std::uint64_t run = 0;
};

/// Carries out tasks for any mechanism. Given the same shares, it draws what a Simulation would.
class Workforce {
 public:
  /// `sigma` is the shape of the completion times, from 0 to 10. Throws InvalidInput if it or a
  /// worker's number is out of range.
  Workforce(std::span<const SimulatedWorker> workers, double sigma, Seed seed);
  Workforce(Workforce&& other) noexcept;
  Workforce& operator=(Workforce&& other) noexcept;
  ~Workforce();

  /// Takes each worker's fraction of a job, and returns an observation for each positive one.
  std::vector<Observation> perform(std::span<const double> fractions);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct JobSummary {
  Totals totals;
  std::size_t violations = 0;  ///< Tasks that break a constraint under the true means.
  std::size_t failures = 0;    ///< Tasks in which an error really came.
  bool optimal_set = false;    ///< The winners are those that the true means would give.
  std::size_t late_tasks = 0;  ///< Tasks that really took longer than the deadline.
};

/// A simulated task is late if it lasts longer than this times the deadline. Without the slack,
/// rounding would make late a task that takes exactly the deadline.
inline constexpr double deadline_slack = 1 + 0x1p-50;

/// One worker's part in a job. The duration is zero if it had no task.
struct JobRow {
  double capacity = 0;
  double allocation = 0;
  double payment = 0;
  double duration = 0;
  std::optional<double> failed_at;
};

/// Unless the terms set a number of tasks, which must not exceed this, a Simulation divides each
/// job into this many. Sums of shares are then exact, and so are thirds, sevenths and millionths.
inline constexpr std::uint64_t simulated_tasks = 1024ULL * 27 * 15'625 * 7 * 11 * 13 * 17 * 19;

inline constexpr std::uint64_t max_simulated_jobs = 1'000'000'000'000;

/// A Mechanism and a Workforce in one, with the workers side by side in vector lanes. Its
/// capacities may be a little below a Mechanism's: docs/fast-engine.md says by how much.
/// Memory does not grow with the number of jobs.
class Simulation {
 public:
  /// Completion times have the shape `terms.settings.sigma`. Throws InvalidInput if the terms are
  /// not valid, or a worker's cost or mean is outside its range.
  Simulation(const Terms& terms, LearnerKind learner, std::span<const SimulatedWorker> workers,
             Seed seed);
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Clears, pays, performs and learns from the next job. If `rows` is given, it is filled with one
  /// row per worker, which changes no result. Throws InvalidInput past max_simulated_jobs.
  JobSummary run_job(std::vector<JobRow>* rows = nullptr);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace tducb::fast
