// What to search. Each field is the option of `tducb verify` with that name.
#pragma once

#include <functional>
#include <map>

#include "tducb/checker/request.hpp"
#include "tducb/properties/verify.hpp"

namespace tducb::checker {

using properties::Control;
using properties::Prices;
using properties::Quantities;
using properties::Shard;
using properties::Verdict;

enum class Scales { any, ordinary };

/// Both ends are included.
template <class Value>
struct Range {
  Value least;
  Value most;

  [[nodiscard]] bool holds(const Value& value) const { return least <= value && value <= most; }
  bool operator==(const Range&) const = default;
};

/// One of the user's own auctions. Its bids are taken for the true costs or values.
struct OwnAuction {
  std::string name;
  Request request;
  std::vector<std::string> bidders;  ///< Their names, or none.
};

/// Auctions that are too many to hold. Each is read when its case comes, and must be valid.
struct MoreAuctions {
  std::uint64_t count = 0;
  std::function<OwnAuction(std::uint64_t index)> read;
};

/// Whatever is left unset has the market's default, or varies from case to case.
struct Plan {
  std::string market;  ///< Empty: TD-UCB's own auction, with its own default laws.
  std::vector<std::string> laws;
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> cases;  ///< Over all shards, and `auctions` count among them.
  std::optional<double> seconds;
  Shard shard;
  bool fail_fast = false;
  bool in_expectation = false;
  std::optional<Rational> tolerance;  ///< For a callable; a built-in mechanism has its own.
  Rational payment_tolerance;

  std::optional<Range<std::size_t>> bidders;
  std::optional<Range<std::size_t>> offers;
  Quantities quantities = Quantities::any;
  Prices prices = Prices::any;
  std::optional<Rational> floor;
  std::optional<Rational> ceiling;  ///< Fixes the floor too, at 0 unless that is set.
  std::optional<Range<Rational>> demand;
  std::optional<Range<Rational>> supply;
  std::optional<Range<Rational>> budget;
  std::optional<Range<Rational>> capacities;
  std::optional<Range<std::size_t>> slots;
  std::optional<Range<std::size_t>> items;
  std::vector<OwnAuction> auctions;  ///< If there are any, no others are generated.

  std::optional<std::uint64_t> horizon;
  std::optional<reference::LearnerKind> learner;
  std::map<std::string, Rational> terms;  ///< rounds: "deadline", "mjct_max" and so on.

  bool additive = false;       ///< bundles: a bidder may win several offers, and values their sum.
  MoreAuctions more_auctions;  ///< They follow `auctions`, which must then hold at least one.

  bool skip_errors = false;  ///< A request on which the subject fails counts as one that it skips.
  Scales scales = Scales::any;
  bool contested = false;  ///< Only auctions with rivals to spare: no shortfall, and no empty side.
  bool fit = false;        ///< Narrow whatever is left unset to what the subject takes.
  /// No option: the library sets it where it chose `bidders` itself.
  bool bidders_are_open = false;

  /// After the search, decide the laws for all prices, with up to so many bidders.
  std::optional<std::size_t> prove;

  [[nodiscard]] std::uint64_t auction_count() const {
    return auctions.size() + more_auctions.count;
  }
};

}  // namespace tducb::checker
