// The checker's laws of one outcome, put to a recorded one.
#pragma once

#include "outcomes/leeway.hpp"
#include "search/interfaces/law.hpp"

namespace tducb::checker {

/// Why records cannot show whether the law holds in this market; empty if they can.
std::string why_records_cannot_show(const Law& law, const Market& market);

/// Those of the market's default laws that records can show.
std::vector<const Law*> usual_outcome_laws(const Market& market);

/// The search stops at the first breach of a law. This names every bidder at fault.
std::vector<OutcomeFinding> judge_outcome(const Market& market, std::span<const Law* const> laws,
                                          const RecordedAuction& auction, const Leeway& leeway);

}  // namespace tducb::checker
