// Violations in words. Workers count from 1 here, as people count them.
#pragma once

#include <string>
#include <string_view>

#include "tducb/properties/laws.hpp"

namespace tducb::properties {

inline constexpr std::string_view differing_answers =
    "the subject's answers differ when the same request is asked again: it is not deterministic, "
    "so what looked like a violation is not confirmed";

/// "worker 2" for the worker at place 1.
std::string worker_name(std::size_t worker);

std::string explain_gain(std::size_t worker, const Probe& truth, const Probe& lie,
                         const Rational& gain);
std::string explain_rise(std::size_t worker, const Probe& low, const Probe& high);
std::string explain_breach(Law law, const Breach& breach);
std::string explain_refusal(std::string_view refusal);

}  // namespace tducb::properties
