#include "tducb/fast/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "refusal.hpp"
#include "simulation/lane_robust_ucb.hpp"
#include "simulation/lane_sequential.hpp"
#include "simulation/market.hpp"

namespace tducb::fast {
namespace {

static_assert(simulated_tasks <= 1ULL << 47U);

void require_within(const std::string& what, double mean, const std::string& range, double min,
                    double max) {
  if (mean < min) {
    refuse(what, mean, "below " + range + "-min of " + to_text(min));
  }
  require_at_most(what, mean, range + "-max", max);
}

Terms validated(const Terms& terms, std::span<const SimulatedWorker> workers) {
  validate(terms);
  require_at_most("the number of tasks", static_cast<double>(terms.tasks.value_or(1)),
                  "the simulator's limit", simulated_tasks);
  const JobSettings& settings = terms.settings;
  for (WorkerId id = 0; id < workers.size(); ++id) {
    const auto& [cost, mjct, mttf] = workers[id];
    const std::string whose = " of worker " + std::to_string(id);
    validate_bid("the cost" + whose, cost, terms.floor, terms.ceiling);
    require_within("the MJCT" + whose, mjct, "mjct", settings.mjct_min, settings.mjct_max);
    require_within("the MTTF" + whose, mttf, "mttf", settings.mttf_min, settings.mttf_max);
  }
  return terms;
}

std::unique_ptr<LaneLearner> make_lane_learner(LearnerKind kind, const JobSettings& settings,
                                               double tasks, const Crew& crew) {
  switch (kind) {
    case LearnerKind::robust_ucb:
      return std::make_unique<LaneRobustUcb>(settings, tasks, crew.size);
    case LearnerKind::sequential:
      return std::make_unique<LaneSequential>(settings, tasks, crew.ids);
  }
  throw InvalidInput("no such learner");
}

}  // namespace

class Simulation::Engine {
 public:
  Engine(const Terms& terms, LearnerKind learner, std::span<const SimulatedWorker> workers,
         Seed seed)
      : terms_(validated(terms, workers)),
        tasks_(static_cast<double>(terms.tasks.value_or(simulated_tasks))),
        crew_(workers, terms.settings.sigma, seed),
        learner_(make_lane_learner(learner, terms.settings, tasks_, crew_)),
        market_(crew_, *learner_, terms, tasks_),
        true_capacities_(crew_.size),
        performance_{crew_.size} {
    double unmet = tasks_;
    for (std::size_t rank = 0; rank < crew_.size; ++rank) {
      true_capacities_[rank] = std::floor(capacity(constraints_on_means(terms.settings),
                                                   crew_.mjct[rank], crew_.mttf[rank], tasks_));
      if (unmet > 0 && true_capacities_[rank] > 0) {
        optimal_ranks_.push_back(rank);
        unmet -= true_capacities_[rank];
      }
    }
  }

  JobSummary run_job(std::vector<JobRow>* rows) {
    require_at_most("the number of jobs", static_cast<double>(job_ + 1), "the simulator's limit",
                    max_simulated_jobs);
    learner_->start_job(++job_);
    market_.open();
    if (rows != nullptr) {
      record_capacities(*rows);
    }
    const bool separated = terms_.rule == Rule::td_ucb_separated;
    const bool exploration = terms_.schedule().explores(job_);
    const Award award = exploration ? market_.explore(++explorations_) : market_.compete();
    JobSummary summary =
        add_up(crew_, market_.shares(), award.end, true_capacities_.data(), award.tariff());
    const Performance performance =
        perform(crew_, market_.shares(), award.end, tasks_,
                terms_.settings.constraints.deadline * deadline_slack, performance_);
    if (exploration || !separated) {
      learner_->learn(performance);
    }
    if (rows != nullptr) {
      record_tasks(award, performance, *rows);
    }
    summary.totals.shortfall = in_units(award.shortfall);
    summary.totals.total_cost = in_units(summary.totals.total_cost);
    summary.totals.total_payment = in_units(summary.totals.total_payment + award.supplement);
    summary.failures = performance.failures.size();
    summary.late_tasks = performance.late_tasks;
    summary.optimal_set = is_optimal_set(summary.totals.winners, award.end);
    return summary;
  }

 private:
  [[nodiscard]] double in_units(double tasks) const { return tasks * terms_.demand / tasks_; }

  [[nodiscard]] bool is_optimal_set(std::size_t winners, std::size_t end) const {
    const auto won = [&](std::size_t rank) { return rank < end && market_.shares()[rank] > 0; };
    return winners == optimal_ranks_.size() && std::ranges::all_of(optimal_ranks_, won);
  }

  void record_capacities(std::vector<JobRow>& rows) {
    rows.resize(crew_.size);
    const double* capacities = market_.all_capacities();
    for (std::size_t rank = 0; rank < crew_.size; ++rank) {
      rows[crew_.ids[rank]] = {.capacity = in_units(capacities[rank])};
    }
  }

  void record_tasks(const Award& award, const Performance& performance,
                    std::vector<JobRow>& rows) const {
    for (std::size_t rank = 0; rank < award.end; ++rank) {
      const double share = market_.shares()[rank];
      const double payment = award.price * share + award.premium(share - award.spare) +
                             (rank + 1 == award.end ? award.supplement : 0);
      JobRow& row = rows[crew_.ids[rank]];
      row.allocation = in_units(share);
      row.payment =
          std::max(in_units(payment), product_rounded_up(crew_.cost[rank], row.allocation));
      row.duration = performance.durations[rank];
    }
    for (const Failure& failure : performance.failures) {
      rows[crew_.ids[failure.rank]].failed_at = failure.at;
    }
  }

  Terms terms_;
  double tasks_;
  Crew crew_;
  std::unique_ptr<LaneLearner> learner_;
  Market market_;
  Column true_capacities_;
  std::vector<std::size_t> optimal_ranks_;
  PerformanceColumns performance_;
  std::uint64_t job_ = 0;
  std::uint64_t explorations_ = 0;
};

Simulation::Simulation(const Terms& terms, LearnerKind learner,
                       std::span<const SimulatedWorker> workers, Seed seed)
    : engine_(std::make_unique<Engine>(terms, learner, workers, seed)) {}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

JobSummary Simulation::run_job(std::vector<JobRow>* rows) { return engine_->run_job(rows); }

}  // namespace tducb::fast
