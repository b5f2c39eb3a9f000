// What the two learners share. docs/learning.md derives their bounds.
#pragma once

#include <memory>

#include "tducb/reference/learner.hpp"

namespace tducb::reference {

std::unique_ptr<Learner> make_robust_ucb(const JobSettings& settings);
std::unique_ptr<Learner> make_sequential(const JobSettings& settings);

/// Rounds confidence bounds outwards to doubles, and clamps them into the known ranges.
Indices within_ranges(const Indices& bounds, const JobSettings& settings);

}  // namespace tducb::reference
