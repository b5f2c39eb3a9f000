// What is checked beside TD-UCB's own auctions, on a subject that brings its own learner.
#pragma once

#include "search/tallying/search.hpp"
#include "td_ucb/job_subject.hpp"

namespace tducb::checker {

/// A short history, with each of the plan's laws that applies at every step.
std::unique_ptr<Search::Part> history_part(const Plan& plan, std::vector<JobSubject*> subjects);

/// Puts a saved history to the subject.
Ruling replay_history(const Counterexample& saved, JobSubject& subject, Clock& clock);

/// `horizon-dsic` for a built-in rule: the search of the market `rounds`, in which the fast engine
/// finds and shrinks, and the exact one confirms.
std::unique_ptr<Search::Part> horizon_part(const Plan& plan, EngineRule rule);

/// What horizon_part() found, as it is shown and stored: its first job, with the lie as its
/// history.
Counterexample with_lie_as_history(Counterexample found);

/// Puts a saved history and its lie to the exact engine.
Ruling replay_horizon(const Counterexample& saved, EngineRule rule, Clock& clock);

}  // namespace tducb::checker
