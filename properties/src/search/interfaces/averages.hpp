// What the user's own auctions come to on average: how much a lie is worth, and what is at stake.
#pragma once

#include <array>

#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// Sums over the auctions that were checked as they stand. They are exact, so the order in which
/// shards are joined does not show in them.
struct Averages {
  Rational auctions;
  Rational payments;
  Rational welfare;

  // The rest are over the auctions that were ranked. Of each, b is the number of its bidders, and g
  // the sum of their best gains.
  Rational ranked;
  Rational bidders;           ///< b
  Rational gains;             ///< g
  Rational bidders_squared;   ///< b * b
  Rational gains_squared;     ///< g * g
  Rational gains_by_bidders;  ///< g * b
  Rational gainers;
  Rational greatest_gain;  ///< No sum.

  /// `best_gains` has an entry for each bidder, or none if no lie was looked for.
  static Averages of(const Market& market, const Question& truth, const Answer& answer,
                     std::span<const Rational> best_gains);

  void add(const Averages& more);

  /// The mean over all bidders of the best gain found. Some auction must have been ranked.
  [[nodiscard]] Rational regret() const { return gains / bidders; }

  /// At 95%, if the auctions were drawn independently. It takes two of them.
  [[nodiscard]] std::optional<Range<Rational>> regret_interval() const;
};

/// Each sum with its name in JSON.
inline constexpr std::array<std::pair<std::string_view, Rational Averages::*>, 10> average_sums{
    {{"auctions", &Averages::auctions},
     {"payments", &Averages::payments},
     {"welfare", &Averages::welfare},
     {"ranked", &Averages::ranked},
     {"bidders", &Averages::bidders},
     {"gains", &Averages::gains},
     {"bidders_squared", &Averages::bidders_squared},
     {"gains_squared", &Averages::gains_squared},
     {"gains_by_bidders", &Averages::gains_by_bidders},
     {"gainers", &Averages::gainers}}};

/// In a few sentences. There must have been an auction.
std::string describe_averages(const Averages& averages, const Market& market);

}  // namespace tducb::checker
