// TD-UCB's job settings by name, as a run holds them and the protocol sends them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "tducb/reference/learner.hpp"

namespace tducb::checker {

using NamedTerms = std::map<std::string, reference::Rational>;

/// In the order in which they are sent. Only the last, "late_probability", may be missing.
const std::vector<std::string>& term_names();

NamedTerms terms_of(const reference::JobSettings& settings);

/// A term that is not named keeps the paper's value.
reference::JobSettings settings_of(const NamedTerms& terms);

/// A capacity comes from logarithms and roots, so nobody can be held to it exactly. As a fraction
/// of the demand, this much is always allowed.
inline reference::Rational least_capacity_error() { return reference::fraction(1, 10'000'000'000); }

}  // namespace tducb::checker
