// The per-job laws on one auction: what was checked, and what looks wrong.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>

#include "search/draw.hpp"
#include "tducb/properties/counterexample.hpp"
#include "tducb/properties/domain.hpp"

namespace tducb::properties {

struct Examination {
  std::map<Law, std::uint64_t> checks;
  std::map<Law, Witness> suspects;  ///< Not yet confirmed.
  Rational largest_gain;            ///< As a fraction of ceiling times demand.
  std::uint64_t queries = 0;
  bool declined = false;          ///< It declined, as it may.
  bool wrongly_declined = false;  ///< It declined a job that can be covered.
};

struct Scrutiny {
  std::span<const Law> laws;
  Prices prices = Prices::any;
  std::size_t most_workers = 4;  ///< How many workers' bids are swept, in a small auction.
  std::function<bool()> stop = [] { return false; };
};

Examination examine(Subject& subject, const Auction& auction, const Scrutiny& scrutiny, Draw& draw);

}  // namespace tducb::properties
