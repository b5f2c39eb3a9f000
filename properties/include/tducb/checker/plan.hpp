// What to search. Each field is the option of `tducb verify` with that name.
#pragma once

#include <map>

#include "tducb/checker/request.hpp"
#include "tducb/properties/verify.hpp"

namespace tducb::checker {

using properties::Control;
using properties::Prices;
using properties::Quantities;
using properties::Shard;
using properties::Verdict;

/// Both ends are included.
template <class Value>
struct Range {
  Value least;
  Value most;

  [[nodiscard]] bool holds(const Value& value) const { return least <= value && value <= most; }
  bool operator==(const Range&) const = default;
};

/// Whatever is left unset has the market's default, or varies from case to case.
struct Plan {
  std::string market;  ///< Empty: TD-UCB's own auction, with its own default laws.
  std::vector<std::string> laws;
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> cases;  ///< Over all shards.
  Shard shard;
  bool fail_fast = false;

  std::optional<Range<std::size_t>> bidders;
  Quantities quantities = Quantities::any;
  Prices prices = Prices::any;
  std::optional<Rational> floor;
  std::optional<Rational> ceiling;  ///< Fixes the floor too, at 0 unless that is set.
  std::optional<Range<Rational>> demand;

  std::optional<std::uint64_t> horizon;
  std::optional<reference::LearnerKind> learner;
};

}  // namespace tducb::checker
