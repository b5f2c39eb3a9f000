// The terms that a proof lists. A setting is an auction in which all but the bids is fixed.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker::symbolic {

/// The settings with so many bidders that a complete plan allows: every one where there are few,
/// and else several from the market's generator. Each bid is at the floor.
std::vector<Question> settings_for(const Market& market, const Plan& plan, std::size_t bidders);

/// Its request without the bids and the seed, as JSON.
std::string setting_text(const Question& setting);

}  // namespace tducb::checker::symbolic
