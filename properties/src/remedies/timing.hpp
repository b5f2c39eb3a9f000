// How quick a subject is, and among how many bidders. Nothing else in a fit reads the clock.
#pragma once

#include "remedies/narrowing.hpp"

namespace tducb::checker {

/// By how much to cut trials and surveys, so that they leave most of the time to the search: 1 for
/// a quick subject. The classes are wide, so that machines of different speeds agree.
std::uint64_t slowness_of(const Setup& bare, const Question& small);

/// Times the subject on more and more bidders, up to the most of a complete plan. Notes a limit in
/// `signs` if it finds one below any that is there.
void time_crowds(const Setup& bare, const Planner& planner, const Plan& plan,
                 std::uint64_t slowness, Signs& signs);

}  // namespace tducb::checker
