// Clearing a job whose numbers were read exactly, on either engine. Not a public interface.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::properties::detail {

/// `Number` is CompactNumber for the exact engine, and double for the fast one.
template <class Number>
struct Figures {
  std::vector<Number> allocation;
  std::vector<Number> payments;
  Number shortfall{};
  Number total_cost{};
  Number total_payment{};
};

inline bool is_truthful(reference::Rule rule) {
  return rule == reference::Rule::td_ucb || rule == reference::Rule::td_ucb_separated;
}

/// Adds the totals to an outcome.
Figures<CompactNumber> figures_of(Auction auction, Outcome outcome);

/// The reference's outcome of a valid auction, in the whole units that WholeUnits.v proves safe.
/// Nothing unless the numbers are short enough for that.
std::optional<Figures<CompactNumber>> clear_in_integers(const CompactAuction& auction,
                                                        reference::Rule rule);

struct FastOutcome {
  Figures<double> figures;
  /// False if rounding the input to doubles may have changed who wins.
  bool winners_are_certain = true;
};

/// Says why, if the fast engine cannot take a value.
std::optional<std::string> out_of_fast_range(const CompactNumber& value);

/// A double as the commands write it: the shortest decimal that reads back as it.
CompactNumber as_written(double value);

/// `payment`, raised by the few last bits that it may need to be at least `price` times `share`.
/// Each counts as it is written, since that is what a worker or an audit will multiply. The price
/// counts both as it was given, and as a double.
double at_least_the_price(double payment, const CompactNumber& price, double share);

/// Quantities, and prices, are scaled to whole numbers where those fit a double, so that decimals
/// that cover the job exactly leave no sliver. Otherwise they are rounded to nearest. No winner is
/// paid less than its bid.
FastOutcome clear_in_doubles(const CompactAuction& auction, reference::Rule rule);

}  // namespace tducb::properties::detail
