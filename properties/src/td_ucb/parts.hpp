// What is checked without --market on a subject that learns, beyond single auctions.
#pragma once

#include "search/search.hpp"

namespace tducb::checker {

/// A short history, with every law of release 1.0 but `horizon-dsic` at each step.
Search::Part history_part(const Plan& plan, std::vector<properties::Subject*> subjects);

/// Puts a saved history to the subject.
Ruling replay_history(const Counterexample& saved, properties::Subject& subject,
                      const Clock& clock);

/// `horizon-dsic` for a built-in rule: the search of the market `rounds`, in which the fast engine
/// finds and shrinks, and the exact one confirms.
Search::Part horizon_part(const Plan& plan, reference::Rule rule);

/// What horizon_part() found, in the form that release 1.0 stores.
Counterexample as_scenario(const Counterexample& found, reference::Rule rule);

/// Puts a saved scenario and its deviation to the exact engine.
Ruling replay_horizon(const Counterexample& saved, reference::Rule rule, Clock& clock);

}  // namespace tducb::checker
