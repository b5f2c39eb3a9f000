// Violations in words. Bidders count from 1 here, as people count them.
#pragma once

#include "results/words.hpp"
#include "search/law.hpp"

namespace tducb::checker {

/// Two numbers, with as many digits as it takes to tell them apart.
std::pair<std::string, std::string> apart(const Rational& a, const Rational& b);

/// "10, 20 and 30".
std::string listed(const std::vector<Rational>& values, std::string_view last);

/// "worker 2", "buyer 1", or its own name if it has one.
std::string bidder_name(const Market& market, const Question& question, std::size_t bidder);

/// "items {0, 2}".
std::string items_text(const std::vector<std::size_t>& items);

/// The first of the breaches that a check of release 1.0 found, if any.
Measure first_breach(properties::Law law, const std::vector<properties::Breach>& breaches,
                     const Allowance& allowance);

/// The measure at the witness's focus. Without one, the first that breaks the law, among each
/// bidder's `aspects`.
Measure focused(const Answered& seen, int aspects,
                const std::function<Measure(std::size_t bidder, int aspect)>& at);

}  // namespace tducb::checker
