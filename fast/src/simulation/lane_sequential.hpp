// The sequential learner on a whole crew. Only the two indices behind a capacity are kept.
#pragma once

#include <vector>

#include "simulation/lane_learner.hpp"

namespace tducb::fast {

/// What the vector loops read and write.
struct SequentialColumns {
  std::size_t size;
  Column samples{size};
  Column time{size};    ///< The sum of the completion times.
  Column spread{size};  ///< The width is spread/sqrt(n) + skew/n.
  Column skew{size};
  Column exposure{size};
  Column mttf_factor{size};  ///< The lower index of MTTF over the exposure,
  Column stale_above{size};  ///< safe until the next failure or this exposure.
};

class LaneSequential final : public LaneLearner {
 public:
  LaneSequential(const JobSettings& settings, double tasks, std::span<const WorkerId> ids);

  void start_job(std::uint64_t /*job*/) override {}
  void write_capacities(std::size_t begin, std::size_t end, double* capacities) const override;
  void learn(const Performance& performance) override;

 private:
  void refresh_mttf(std::size_t rank);

  CapacityRule rule_;
  SequentialColumns columns_;
  std::vector<double> mttf_levels_;
  std::vector<double> failures_;
  std::vector<std::size_t> stale_;
};

}  // namespace tducb::fast
