// The options of `verify` that make up its plan.
#pragma once

#include "commands/shared_options.hpp"
#include "remedies/narrowing.hpp"
#include "tducb/checker/plan.hpp"

namespace tducb::cli {

/// What to check and for how long, which auctions to generate, and the terms of a run of jobs.
std::vector<OptionGroup> plan_options();

/// As given: it is not complete, and has none of the user's own auctions.
checker::Plan read_plan(const Arguments& arguments);

/// Those that no remedy or fit may change.
checker::Given given_options(const Arguments& arguments, const checker::Plan& plan);

}  // namespace tducb::cli
