// What the two learners share. docs/learning.md derives their bounds.
#pragma once

#include <cstdint>
#include <memory>

#include "tducb/reference/learner.hpp"

namespace tducb::reference {

/// The sequential learner splits its error evenly over this many doublings of a worker's number of
/// tasks. They must reach past job_limit, which the proof of its upper index checks.
inline constexpr std::int64_t sample_doublings = 64;

std::unique_ptr<Learner> make_robust_ucb(const JobSettings& settings);
std::unique_ptr<Learner> make_sequential(const JobSettings& settings);

/// Rounds confidence bounds outwards to doubles, and clamps them into the known ranges.
Indices within_ranges(const Indices& bounds, const JobSettings& settings);

}  // namespace tducb::reference
