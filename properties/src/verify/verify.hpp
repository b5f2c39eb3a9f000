// Puts the search, the markets, the laws and the subjects together.
#pragma once

#include "search/auction_part.hpp"

namespace tducb::checker {

/// The plan with the market's defaults filled in, and its laws in the order of the table. Throws
/// reference::InvalidInput if it is not valid, or asks what does not apply to the subjects.
Plan completed(Plan plan, const Subjects& subjects);

/// The laws that a complete plan could have asked for, and did not.
std::vector<std::string> unchecked_laws(const Plan& plan);

/// Whether the law is checked beside this market's auctions, on a subject's own learner.
bool needs_own_learner(const Market& market, const Law& law);

/// The plan must be complete. Without `cases`, it goes on until it is stopped.
Report run_plan(const Subjects& subjects, const Plan& plan, const Control& control,
                TimeSource time = steady_seconds, const Manner& manner = {});

/// One of the user's own requests. What it has of other markets' fields rides along.
Question question_of(const Market& market, const Request& request);

/// Where the auction of each case comes from: the user's own, or else the market's generator. The
/// numbers are extreme only if every subject promises to handle that.
Source auctions_of(const Plan& plan, const Subjects& subjects);

/// Puts the law, witness and history of `saved` to each subject, until one fails. Nothing else
/// in `saved` is trusted.
/// Numbers that the subject cannot be given are rounded first. Of the plan, only the payment
/// tolerance and `in_expectation` are read. Throws reference::InvalidInput, or SubjectFailure.
Ruling replay(const Counterexample& saved, const Subjects& subjects, const Plan& plan,
              const std::function<bool()>& stop);

/// Throws reference::InvalidInput if the subject knows only TD-UCB's own auction, and this is
/// not one.
void require_fit(Subject& subject, const Market& market, bool has_several_offers,
                 bool has_negative_prices);

}  // namespace tducb::checker
