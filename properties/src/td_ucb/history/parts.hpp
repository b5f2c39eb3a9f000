// The parts of a case that need a built-in mechanism, since they drive its learner.
#pragma once

#include "search/search.hpp"

namespace tducb::properties {

/// A short history, with every law but `horizon-dsic` at each step.
checker::Search::Part history_part(const checker::Plan& plan, std::vector<Subject*> subjects);

/// A population, and the lies that might pay over the plan's horizon.
checker::Search::Part population_part(const checker::Plan& plan, reference::Rule rule);

}  // namespace tducb::properties
