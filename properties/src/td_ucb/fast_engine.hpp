// The fast library as a subject.
#pragma once

#include "td_ucb/job_subject.hpp"

namespace tducb::checker {

/// It is held to fast_tolerance(), or to `tolerance` where that is wider.
std::unique_ptr<JobSubject> fast_engine(EngineRule rule, const Rational& tolerance = 0);

/// What docs/fast-engine.md promises of an outcome.
Tolerance fast_tolerance();

}  // namespace tducb::checker
