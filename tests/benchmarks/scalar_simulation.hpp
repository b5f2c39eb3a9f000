// The simulator's baseline: TD-UCB with Robust UCB as a careful programmer would first write it.
// Bids are sorted once, payments take linear time, and the distributions are the standard
// library's.
#pragma once

#include <queue>
#include <random>
#include <vector>

#include "tducb/fast/simulation.hpp"

namespace tducb::bench {

/// For a demand of 1.
class ScalarSimulation {
 public:
  ScalarSimulation(const fast::Terms& terms, std::span<const fast::SimulatedWorker> workers);

  fast::JobSummary run_job();

 private:
  struct Mean {
    double samples = 0;
    double sum = 0;
    double inverse_samples = 0;
    double inverse_root = 0;
  };
  struct Worker {
    fast::SimulatedWorker truth;
    double true_capacity = 0;
    Mean mjct;
    Mean mttf;
    double successes = 0;
    double share = 0;
  };
  struct Spare {
    double price;
    double capacity;
  };
  struct Expiring {
    double last_level;
    double sample;
    Mean* mean;

    bool operator<(const Expiring& other) const { return last_level > other.last_level; }
  };

  [[nodiscard]] double capacity(const Worker& worker) const;
  [[nodiscard]] double payment(double share, std::size_t first_spare) const;
  void perform(Worker& worker, fast::JobSummary& summary);
  void learn(Mean& mean, double sample, double moment);

  fast::JobSettings settings_;
  double ceiling_;
  double hazard_;
  double mjct_moment_;
  double mttf_moment_;
  double job_ = 0;
  double level_ = 0;
  double mjct_radius_ = 0;  // For one sample.
  double mttf_radius_ = 0;
  std::vector<Worker> workers_;
  std::vector<Spare> spares_;
  std::priority_queue<Expiring> expiring_;
  std::mt19937_64 random_{1};
  std::lognormal_distribution<double> completion_;
  std::exponential_distribution<double> lifetime_;
};

}  // namespace tducb::bench
