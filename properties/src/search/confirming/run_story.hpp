// What makes a witness of hundreds of jobs short enough for a person to check.
#pragma once

#include "search/judging/judge.hpp"

namespace tducb::checker {

/// Adds its stretches and its unused terms, if it is about a run, and as far as there is time.
void tell_run(const Setup& setup, const Law& law, Counterexample& found);

}  // namespace tducb::checker
