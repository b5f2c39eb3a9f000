// Violations in words. Bidders count from 1 here, as people count them.
#pragma once

#include "basics/words.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// Two numbers, with as many digits as it takes to tell them apart.
std::pair<std::string, std::string> apart(const Rational& a, const Rational& b);

/// "10, 20 and 30".
std::string listed(const std::vector<Rational>& values, std::string_view last);

/// "worker 2", "buyer 1", or its own name if it has one.
std::string bidder_name(const Market& market, const Question& question, std::size_t bidder);

/// "Demand 1", for a field of the whole auction.
std::string term_text(const Field& field, const Question& question);

/// One offer's entry in a field that has one for each: "0.5", "buy" or "{0, 2}".
std::string entry_text(const Field& field, const Question& question, std::size_t offer);

/// "items {0, 2}".
std::string items_text(const std::vector<std::size_t>& items);

}  // namespace tducb::checker
