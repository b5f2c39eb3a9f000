// What the two learners share. docs/learning.md derives their bounds.
#pragma once

#include <cstdint>
#include <memory>

#include "tducb/reference/learner.hpp"

namespace tducb::reference {

/// The sequential learner splits its error evenly over this many doublings of a worker's number of
/// tasks. They must reach past job_limit, which the proof of its upper index checks.
inline constexpr std::int64_t sample_doublings = 64;

/// Half of its error probability goes to this many workers, those with the lowest ids.
inline constexpr std::int64_t budget_workers = 100;

/// For its lower index of MJCT, no sample counts for more than this many times mjct_max.
inline constexpr std::int64_t clip_factor = 4;

/// Its indices of MTTF use Stirling's bound in the form n! >= (n/e)^n * sqrt(1 + this * n).
inline constexpr std::int64_t stirling_factor = 5;

std::unique_ptr<Learner> make_robust_ucb(const JobSettings& settings);
std::unique_ptr<Learner> make_sequential(const JobSettings& settings);

/// Rounds confidence bounds outwards to doubles, and clamps them into the known ranges.
Indices within_ranges(const Indices& bounds, const JobSettings& settings);

}  // namespace tducb::reference
