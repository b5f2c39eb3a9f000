// The two learners, and their constants. The settings must be valid.
#pragma once

#include <memory>

#include "numeric/ball.hpp"
#include "tducb/fast/learner.hpp"

namespace tducb::fast {

std::unique_ptr<Learner> make_robust_ucb(const JobSettings& settings);
std::unique_ptr<Learner> make_sequential(const JobSettings& settings);

/// exp(sigma^2) - 1: the largest variance of a completion time, over its squared mean.
inline Fine relative_variance(const JobSettings& settings) {
  return exp_minus_one({two_product(settings.sigma, settings.sigma)});
}

/// Robust UCB's bound u on the second moment of a completion time.
inline Fine mjct_moment(const JobSettings& settings) {
  return Fine{two_product(settings.mjct_max, settings.mjct_max)} *
         (exactly<Fine>(1) + relative_variance(settings));
}

/// Robust UCB's bound u on the second moment of a time to failure.
inline Fine mttf_moment(const JobSettings& settings) {
  return {two_product(2 * settings.mttf_max, settings.mttf_max)};
}

/// The logarithms through which the sequential learner spends a worker's part a of the error
/// probability. The parts sum to all of it over ids 0, 1, 2, ...
struct SequentialLevels {
  Fine mjct;  ///< ln(256/a)
  Fine mttf;  ///< ln(2/a)
};

SequentialLevels sequential_levels(const JobSettings& settings, WorkerId worker);

}  // namespace tducb::fast
