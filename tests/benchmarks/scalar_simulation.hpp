// The simulator's baseline: TD-UCB with Robust UCB, one worker at a time. It has the simulator's
// savings: bids sorted once, payments in linear time, xoshiro256++, and one lifetime drawn for each
// failure. Its normal numbers come from Boost's ziggurat.
#pragma once

#include <array>
#include <bit>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cstdint>
#include <queue>
#include <vector>

#include "tducb/fast/simulation.hpp"

namespace tducb::bench {

/// Blackman and Vigna's xoshiro256++, which Boost 1.74 lacks.
class Xoshiro {
 public:
  using result_type = std::uint64_t;

  explicit Xoshiro(std::uint64_t seed);

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }

  result_type operator()() {
    const auto [s0, s1, s2, s3] = state_;
    state_ = {s0 ^ s3 ^ s1, s1 ^ s2 ^ s0, s2 ^ s0 ^ (s1 << 17U), std::rotl(s3 ^ s1, 45)};
    return std::rotl(s0 + s3, 23) + s0;
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

/// For a demand of 1.
class ScalarSimulation {
 public:
  ScalarSimulation(const fast::Terms& terms, std::span<const fast::SimulatedWorker> workers);

  fast::JobSummary run_job();

 private:
  struct Mean {
    double samples = 0;
    double sum = 0;
  };
  struct Worker {
    fast::SimulatedWorker truth;
    double true_capacity = 0;
    double life = 0;  // Working time until the next error.
    Mean mjct;
    Mean mttf;
    double inverse_lifetimes = 0;  // Of mttf.samples, which seldom changes.
    double inverse_root = 0;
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
  void perform(Worker& worker, double factor, fast::JobSummary& summary);
  void learn(Mean& mean, double sample, double moment);

  fast::JobSettings settings_;
  double ceiling_;
  double hazard_;
  double slowest_;
  double fastest_;
  double mjct_moment_;
  double mttf_moment_;
  double job_ = 0;
  double level_ = 0;
  double mjct_radius_ = 0;  // For one sample.
  double mttf_radius_ = 0;
  std::vector<Worker> workers_;
  std::vector<Spare> spares_;
  std::priority_queue<Expiring> expiring_;
  std::vector<double> factors_;  // Of this job's completion times, drawn in a batch.
  Xoshiro random_{1};
  boost::random::normal_distribution<double> log_factor_;
  boost::random::exponential_distribution<double> lifetime_;
};

}  // namespace tducb::bench
