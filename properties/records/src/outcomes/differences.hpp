// Where recorded shares and payments differ from those that a program gives.
#pragma once

#include "outcomes/leeway.hpp"
#include "search/interfaces/market.hpp"
#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::checker {

using properties::detail::Residual;

struct Differences {
  std::vector<OutcomeFinding> findings;  ///< Beyond the leeway, under the law `agreement`.
  std::vector<Residual> residuals;       ///< Within it: one for each offer, recorded less due.
};

/// Shares are compared offer by offer, and payments bidder by bidder, since only the sum of a
/// bidder's payments matters.
Differences differences(const Market& market, const RecordedAuction& auction, const Answer& due,
                        const Leeway& leeway);

}  // namespace tducb::checker
