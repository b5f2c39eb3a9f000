// The fast engine on numbers that were read exactly.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tducb/fast/clearing.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::cli {

struct FastOutcome {
  std::vector<double> allocation;
  std::vector<double> payments;
  fast::Totals totals;
  /// False if rounding the input to doubles may have changed who wins.
  bool winners_are_certain = true;
};

/// Says why, if the fast engine cannot take a value.
std::optional<std::string> out_of_fast_range(const reference::Rational& value);

/// Quantities, and prices, are scaled to whole numbers where those fit a double, so that decimals
/// that cover the job exactly leave no sliver. Otherwise they are rounded to nearest.
FastOutcome clear_in_doubles(const reference::Auction& auction, reference::Rule rule);

}  // namespace tducb::cli
