// Violations in words. Workers count from 1 here, as people count them.
#pragma once

#include "lies/sweep.hpp"

namespace tducb::checker {

std::string explain_gain(std::size_t worker, const Probe& truth, const Probe& lie,
                         const Rational& gain);
std::string explain_rise(std::size_t worker, const Probe& low, const Probe& high);

/// The first of the breaches that a check of release 1.0 found, if any.
Measure first_breach(properties::Law law, const std::vector<properties::Breach>& breaches);

}  // namespace tducb::checker
