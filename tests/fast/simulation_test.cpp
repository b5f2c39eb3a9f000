// The simulator, tied to the Mechanism object and to itself on other instruction sets.
#include "tducb/fast/simulation.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "fast/exact_twins.hpp"
#include "fast/instruction_sets.hpp"

namespace tducb::fast {
namespace {

constexpr std::array all_rules{Rule::td_ucb, Rule::td_ucb_separated, Rule::sw_greedy,
                               Rule::td_ucb_as_printed, Rule::uniform_price};

/// Failures are frequent and ranges wide, so both indices move within a few hundred jobs.
Terms lively_terms(Rule rule) {
  return {rule, 3, 0, 100, {{12, 0.7}, 10, 120, 2, 15, 0.3, 0.8, 0.04, 0.3}};
}

std::vector<SimulatedWorker> lively_workers(std::size_t count) {
  std::mt19937_64 random(count);
  const auto whole = [&](int least, int choices) {
    return static_cast<double>(least + random() % choices);
  };
  std::vector<SimulatedWorker> workers(count);
  for (SimulatedWorker& worker : workers) {
    worker = {5 * whole(1, 20), whole(10, 111), whole(4, 12)};
  }
  return workers;
}

/// Shows a Mechanism, clear() and a Workforce what a Simulation did, job by job.
class Shadow {
 public:
  Shadow(const Terms& terms, LearnerKind kind, const std::vector<SimulatedWorker>& workers)
      : terms_(terms),
        workers_(workers),
        learner_(make_learner(kind, terms.settings)),
        workforce_(workers, terms.settings.sigma, {}),
        // The sequential learner's MTTF index is refreshed lazily.
        lag_(1e-9 + (kind == LearnerKind::sequential ? 1.0 / 64 : 0)) {
    for (const SimulatedWorker& worker : workers) {
      bids_.push_back({bids_.size(), worker.cost});
    }
  }

  void follow(std::uint64_t job, const JobSummary& summary, const std::vector<JobRow>& rows) {
    const ClearedJob expected = clear_job(terms_, *learner_, job, bids_);
    for (std::size_t id = 0; id < rows.size(); ++id) {
      const double capacity = std::min(expected.capacities[id], 2 * terms_.demand);
      ASSERT_LE(rows[id].capacity, capacity * (1 + 0x1p-51)) << "worker " << id;
      ASSERT_GE(rows[id].capacity, capacity * (1 - lag_)) << "worker " << id;
    }
    if (expected.exploration) {
      for (std::size_t id = 0; id < rows.size(); ++id) {
        ASSERT_NEAR(rows[id].allocation, expected.allocation[id], lag_ * terms_.demand);
        ASSERT_NEAR(rows[id].payment, terms_.ceiling * rows[id].allocation, 1e-12);
      }
    } else {
      expect_same_clearing(rows);
    }
    expect_sums(summary, rows);
    learn(job, rows);
  }

  [[nodiscard]] Indices indices(WorkerId id, std::uint64_t job) const {
    return learner_->indices(id, job);
  }

 private:
  void expect_same_clearing(const std::vector<JobRow>& rows) {
    const double unit = terms_.demand / static_cast<double>(terms_.tasks.value_or(simulated_tasks));
    std::vector<double> bids;
    std::vector<double> capacities;
    for (std::size_t id = 0; id < rows.size(); ++id) {
      bids.push_back(workers_[id].cost);
      capacities.push_back(std::round(rows[id].capacity / unit));
    }
    std::vector<double> shares(rows.size());
    std::vector<double> payments(rows.size());
    clear({std::round(terms_.demand / unit), 0, terms_.ceiling, bids, capacities}, shares, payments,
          workspace_, terms_.rule);
    for (std::size_t id = 0; id < rows.size(); ++id) {
      ASSERT_EQ(std::round(rows[id].allocation / unit), shares[id]) << "worker " << id;
      ASSERT_NEAR(rows[id].payment, payments[id] * unit,
                  payment_error * terms_.ceiling * terms_.demand);
    }
  }

  void expect_sums(const JobSummary& summary, const std::vector<JobRow>& rows) const {
    JobSummary sums{{.shortfall = terms_.demand}};
    for (std::size_t id = 0; id < rows.size(); ++id) {
      const auto& [cost, mjct, mttf] = workers_[id];
      const double allowed =
          capacity(constraints_on_means(terms_.settings), mjct, mttf, terms_.demand);
      sums.totals.shortfall -= rows[id].allocation;
      sums.totals.total_cost += cost * rows[id].allocation;
      sums.totals.total_payment += rows[id].payment;
      sums.totals.winners += rows[id].allocation > 0;
      sums.violations += rows[id].allocation > allowed * (1 + 0x1p-51);
      sums.late_tasks += rows[id].duration > terms_.settings.constraints.deadline;
      sums.failures += rows[id].failed_at.has_value();
    }
    ASSERT_NEAR(summary.totals.shortfall, sums.totals.shortfall, 1e-13);
    ASSERT_NEAR(summary.totals.total_cost, sums.totals.total_cost, 1e-11);
    ASSERT_NEAR(summary.totals.total_payment, sums.totals.total_payment, 1e-11);
    ASSERT_EQ(summary.totals.winners, sums.totals.winners);
    ASSERT_EQ(summary.violations, sums.violations);
    ASSERT_EQ(summary.late_tasks, sums.late_tasks);
    ASSERT_EQ(summary.failures, sums.failures);
  }

  void learn(std::uint64_t job, const std::vector<JobRow>& rows) {
    std::vector<double> fractions(rows.size());
    std::ranges::transform(rows, fractions.begin(),
                           [&](const JobRow& row) { return row.allocation / terms_.demand; });
    for (const auto& [id, duration, failed_at] : workforce_.perform(fractions)) {
      ASSERT_NEAR(rows[id].duration, duration, 1e-12);
      ASSERT_NEAR(rows[id].failed_at.value_or(-1), failed_at.value_or(-1), 1e-11);
      if (terms_.schedule().learns_from(job)) {
        learner_->observe(id, {fractions[id], rows[id].duration, rows[id].failed_at});
      }
    }
  }

  Terms terms_;
  std::vector<SimulatedWorker> workers_;
  std::vector<Bid> bids_;
  std::unique_ptr<Learner> learner_;
  Workforce workforce_;
  Workspace workspace_;
  double lag_;
};

/// Returns how many workers have learnt something of both their means.
int shadow(const Terms& terms, LearnerKind kind, std::size_t count, std::uint64_t jobs) {
  const std::vector<SimulatedWorker> workers = lively_workers(count);
  Simulation simulation(terms, kind, workers, {});
  Shadow shadow(terms, kind, workers);
  std::vector<JobRow> rows;
  for (std::uint64_t job = 1; job <= jobs && !testing::Test::HasFailure(); ++job) {
    SCOPED_TRACE(testing::Message()
                 << count << " workers, learner " << static_cast<int>(kind) << ", rule "
                 << static_cast<int>(terms.rule) << ", job " << job);
    const JobSummary summary = simulation.run_job(&rows);
    shadow.follow(job, summary, rows);
  }
  int learnt = 0;
  for (WorkerId id = 0; id < count; ++id) {
    const Indices indices = shadow.indices(id, jobs);
    learnt += indices.mjct_upper < terms.settings.mjct_max &&
              indices.mttf_lower > terms.settings.mttf_min;
  }
  return learnt;
}

TEST(Simulation, DoesWhatTheMechanismWouldUnderEveryRuleAndLearner) {
  for (const LearnerKind kind : both_learners) {
    for (const Rule rule : all_rules) {
      EXPECT_GT(shadow(lively_terms(rule), kind, 61, rule == Rule::td_ucb_separated ? 5000 : 1000),
                0);
    }
  }
}

TEST(Simulation, DoesSoWhenTheFirstJobsExplore) {
  Terms terms = lively_terms(Rule::td_ucb_separated);
  terms.explore_first = 150;  // The usual schedule catches up at job 650.
  for (const LearnerKind kind : both_learners) {
    shadow(terms, kind, 61, 1000);
  }
}

TEST(Simulation, DoesSoWithALateProbability) {
  Terms terms = lively_terms(Rule::td_ucb);
  terms.settings.late_probability = 0.05;
  for (const LearnerKind kind : both_learners) {
    EXPECT_GT(shadow(terms, kind, 61, 1000), 0);
  }
}

TEST(Simulation, DoesSoAtEverySizeAndInShortfall) {
  for (const LearnerKind kind : both_learners) {
    for (const std::size_t count : {0, 1, 7, 8, 9, 16, 33}) {
      for (const Rule rule : all_rules) {
        shadow(lively_terms(rule), kind, count, 60);
      }
    }
  }
}

TEST(Simulation, TakesCapacitiesOfNoTaskOfAFewAndOfMoreThanTheJob) {
  Terms terms = lively_terms(Rule::td_ucb);
  terms.settings.mttf_min = terms.settings.mttf_max = 15;
  for (const double deadline : {1e-20, 1e6}) {
    terms.settings.constraints = {deadline, 1 - 1e-15};
    Simulation simulation(terms, LearnerKind::sequential,
                          std::vector<SimulatedWorker>(40, {5, 20, 15}), {});
    EXPECT_EQ(simulation.run_job().totals.winners, deadline < 1 ? 0 : 1);
  }
  terms.settings.constraints = {30, 0.99};
  terms.tasks = 7;
  Simulation coarse(terms, LearnerKind::sequential, std::vector<SimulatedWorker>(9, {5, 20, 15}),
                    {});
  EXPECT_EQ(coarse.run_job().totals.winners, 7);  // A quarter of the job is one whole task.
}

TEST(Simulation, LeavesNoSliverWhereCapacitiesCoverTheJobExactly) {
  const Terms terms{.ceiling = 100, .settings = {.constraints = {50, 0.99}, .mjct_max = 150}};
  Simulation simulation(terms, LearnerKind::robust_ucb,
                        std::vector<SimulatedWorker>(4, {10, 60, 30}), {});
  const Totals totals = simulation.run_job().totals;
  EXPECT_EQ(totals.winners, 3);
  EXPECT_EQ(totals.total_cost, 10);
}

TEST(Simulation, SaysWhetherTheWinnersAreThoseOfTheTrueMeans) {
  const auto first_job_is_optimal = [](double cheapest_mjct) {
    const std::vector<SimulatedWorker> workers{{30, 60, 30}, {10, cheapest_mjct, 30}, {20, 60, 30}};
    const Terms terms{.ceiling = 100, .settings = {.constraints = {50, 0.99}}};
    return Simulation(terms, LearnerKind::sequential, workers, {}).run_job().optimal_set;
  };
  // The first job goes in halves to the two cheapest.
  EXPECT_TRUE(first_job_is_optimal(51));
  EXPECT_FALSE(first_job_is_optimal(50));  // The cheapest could do it alone.
}

TEST(Simulation, CountsTheViolationsOfALearnerWithNoRadius) {
  Terms terms = lively_terms(Rule::td_ucb);
  terms.settings.radius_factor = 0;
  Simulation simulation(terms, LearnerKind::robust_ucb, lively_workers(61), {});
  std::size_t violations = 0;
  for (int job = 0; job < 300; ++job) {
    violations += simulation.run_job().violations;
  }
  EXPECT_GT(violations, 0);
  shadow(terms, LearnerKind::robust_ucb, 61, 300);
}

std::vector<double> trace(Rule rule, LearnerKind kind, Seed seed, bool with_rows) {
  Simulation simulation(lively_terms(rule), kind, lively_workers(77), seed);
  std::vector<JobRow> rows;
  std::vector<double> numbers;
  for (int job = 0; job < 2000; ++job) {
    const JobSummary summary = simulation.run_job(with_rows ? &rows : nullptr);
    numbers.insert(
        numbers.end(),
        {summary.totals.total_cost, summary.totals.total_payment,
         static_cast<double>(summary.totals.winners), static_cast<double>(summary.violations),
         static_cast<double>(summary.failures), static_cast<double>(summary.late_tasks)});
  }
  return numbers;
}

TEST(Simulation, GivesTheSameBitsOnEveryInstructionSetWithOrWithoutRows) {
  for (const LearnerKind kind : both_learners) {
    for (const Rule rule : {Rule::td_ucb, Rule::td_ucb_separated}) {
      std::vector<double> scalar;
      on_every_instruction_set([&] {
        if (scalar.empty()) {
          scalar = trace(rule, kind, {}, true);
        }
        const std::vector<double> numbers = trace(rule, kind, {}, false);
        const auto [expected, actual] = std::ranges::mismatch(scalar, numbers);
        ASSERT_TRUE(expected == scalar.end()) << "job " << (expected - scalar.begin()) / 6 + 1
                                              << ": " << *expected << " but " << *actual;
      });
      EXPECT_NE(trace(rule, kind, {.run = 1}, false), scalar);
      EXPECT_NE(trace(rule, kind, {.seed = 1 + (1ULL << 32U)}, false), scalar);
    }
  }
}

TEST(Simulation, RefusesAWorkerOutsideTheRanges) {
  const auto with = [](SimulatedWorker worker) {
    return [=] { Simulation({.ceiling = 100}, LearnerKind::robust_ucb, {&worker, 1}, {}); };
  };
  const auto refused = [](const char* cause) {
    return testing::ThrowsMessage<InvalidInput>(testing::HasSubstr(cause));
  };
  EXPECT_THAT(with({101, 60, 30}), refused("cost of worker 0 is 101, above the ceiling"));
  EXPECT_THAT(with({10, 49, 30}), refused("MJCT of worker 0 is 49, below mjct-min of 50"));
  EXPECT_THAT(with({10, 60, 36}), refused("MTTF of worker 0 is 36, above mttf-max of 35"));
  EXPECT_THAT(with({10, std::nan(""), 30}), refused("not a finite number"));
}

}  // namespace
}  // namespace tducb::fast
