// A scenario is how files and the headers of release 1.0 hold a history, or a run with its lie.
// Everywhere else it is a question like any other run.
#pragma once

#include "json/build.hpp"
#include "questions/question.hpp"
#include "tducb/properties/scenario.hpp"

namespace tducb::checker {

/// Throws reference::InvalidInput, with the cause, if the scenario cannot be run.
Question checked_history(const properties::Scenario& scenario);
properties::Scenario as_scenario(const Question& history);

Json scenario_json(const Question& history);
Question read_scenario(const Node& object);

}  // namespace tducb::checker
