// Short ways to write exact numbers and auctions in tests.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "tducb/reference/auction.hpp"

namespace tducb::testing {

inline reference::Rational number(std::string_view text) { return reference::parse_number(text); }

/// From numbers with spaces between them.
inline std::vector<reference::Rational> numbers(const std::string& text) {
  std::vector<reference::Rational> values;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    values.push_back(number(word));
  }
  return values;
}

inline reference::Auction auction(std::string_view demand, std::string_view ceiling,
                                  const std::string& bids, const std::string& capacities) {
  return {number(demand), 0, number(ceiling), numbers(bids), numbers(capacities)};
}

/// The job on which the paper's printed payment formula is not truthful.
inline reference::Auction three_workers() { return auction("1", "100", "10 20 50", "3/5 3/5 3/5"); }

}  // namespace tducb::testing
