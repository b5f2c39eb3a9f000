// The last stage of clearing: write every share and payment.
#pragma once

#include <span>

#include "clearing/offers.hpp"
#include "clearing/premium_curve.hpp"

namespace tducb::fast {

/// Workers before this place in the merit order are filled to capacity.
struct Cutoff {
  double bid;
  std::size_t position;
};

/// A share s is paid price * s + premium(s - spare), or its bid if that is more.
struct Tariff {
  double price;
  double spare;
  const PremiumCurve& premium;
};

/// Fills and pays the workers before the cutoff, and gives all others nothing. The auction must be
/// valid. No capacity needs cutting, since one before the cutoff is below the demand.
Totals settle(const Auction& auction, const Cutoff& cutoff, const Tariff& tariff,
              std::span<double> allocation, std::span<double> payments);

}  // namespace tducb::fast
