// Robust UCB on a whole crew. Only the two indices behind a capacity are kept.
#pragma once

#include <array>
#include <queue>
#include <vector>

#include "numeric/double_double.hpp"
#include "simulation/lane_learner.hpp"

namespace tducb::fast {

/// What the vector loops read and write.
struct RobustColumns {
  std::size_t size;
  Column samples{size};
  Column root_of_samples{size};  ///< Taken while learning, when the divider is idle.
  Column lasting_time{size};     ///< The sum of the completion times that count for every job,
  Column expiring_time{size};    ///< and of those that count for now.
  Column trials{size};           ///< Since the last failed one.
  Column mttf_mean{size};
  Column mttf_radius{size};  ///< Over the square root of L.
};

class LaneRobustUcb final : public LaneLearner {
 public:
  LaneRobustUcb(const JobSettings& settings, double tasks, std::size_t workers);

  void start_job(std::uint64_t job) override;
  void write_capacities(std::size_t begin, std::size_t end, double* capacities) const override;
  void learn(const Performance& performance) override;

  /// L = 4 ln t stays below this for max_simulated_jobs.
  static constexpr double above_every_level = 111;

 private:
  struct Sums {
    DoubleDouble expiring_time;
    DoubleDouble lifetime;
    double lifetimes = 0;
  };

  /// A sample that counts now, and will not once L passes its last level.
  struct Expiring {
    double last_level;
    double sample;
    std::size_t rank;
    bool is_lifetime;

    auto operator<=>(const Expiring&) const = default;
  };

  void admit(const Expiring& entry);
  void count(const Expiring& entry, double sign);

  CapacityRule rule_;
  double delta_;
  double radius_factor_;
  double mjct_moment_;
  double mttf_moment_;
  std::array<double, 4 * max_lanes> logs_of_jobs_{};  // Worked out together, for the jobs to come.
  double level_ = 0;
  double root_level_ = 0;
  RobustColumns columns_;
  std::vector<Sums> sums_;
  std::vector<std::size_t> outliers_;
  std::priority_queue<Expiring, std::vector<Expiring>, std::greater<>> expiring_;
};

}  // namespace tducb::fast
