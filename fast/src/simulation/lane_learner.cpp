#include "simulation/lane_learner.hpp"

#include <cmath>

#include "learning/hazard.hpp"

namespace tducb::fast {

CapacityRule::CapacityRule(const JobSettings& settings, double tasks)
    : deadline(tasks * constraints_on_means(settings).deadline),
      hazard(tasks * safe_hazard(settings.constraints.epsilon).high),
      mttf_min(settings.mttf_min),
      mttf_max(settings.mttf_max),
      slowest(1 / settings.mjct_max),
      fastest(1 / settings.mjct_min),
      least(std::floor(
          capacity(constraints_on_means(settings), settings.mjct_max, settings.mttf_min, tasks))),
      most(2 * tasks) {}

}  // namespace tducb::fast
