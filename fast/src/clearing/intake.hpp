// The first stage of clearing: check the input and lay it out for the others.
#pragma once

#include "clearing/offers.hpp"
#include "numeric/exact_sum.hpp"

namespace tducb::fast {

/// Copies some or all of the auction's bids and capacities into `offers`, in their order.
/// Capacities are cut to twice the demand, which changes no outcome: a worker can use at most one
/// demand itself and one in another's place. If a number is not valid, throws InvalidInput for the
/// first such in the whole auction.
void take_in(const Auction& auction, std::span<const double> bids,
             std::span<const double> capacities, Offers& offers);

/// Both ends are included.
struct BidRange {
  double low;
  double high;
};

/// The offers in a range of bids, in input order, and what is known of the cheaper ones.
struct Window {
  Offers offers;
  ExactSum need;              ///< The demand less all cheaper capacity.
  double* workers = nullptr;  ///< Each offer's place in the input. Null if none is left out.
  TwoLargest cheaper;         ///< Of the cheaper capacities.
  double largest = 0;         ///< Of the capacities in the range. Zero if none is left out.

  [[nodiscard]] std::size_t worker(std::size_t offer) const {
    return workers == nullptr ? offer : static_cast<std::size_t>(workers[offer]);
  }
};

/// Like take_in() on the whole auction, but copies only positive capacities that are bid in
/// `range`. `offers` and `workers` are the memory for the result.
Window take_in_range(const Auction& auction, BidRange range, Offers offers, double* workers);

}  // namespace tducb::fast
