// A recorded auction as it is put to a program: perhaps without some offers, in another order, or
// with equal bids moved apart.
#pragma once

#include "outcomes/recorded_auction.hpp"

namespace tducb::checker {

struct Variant {
  Question question;
  std::vector<std::size_t> origins;  ///< Each offer's place in the recorded auction.

  /// The answer, with its entries in the places of the recorded auction, which has so many offers.
  [[nodiscard]] Answer restored(Answer answer, std::size_t offers) const;
};

/// The offers at these places, in this order, which must keep each bidder's together. The
/// question's other fields must be lists with an entry for each offer, as those of a table are.
Question with_offers(const Question& question, std::span<const std::size_t> places);

template <class Value>
std::vector<Value> picked(const std::vector<Value>& values, std::span<const std::size_t> places) {
  std::vector<Value> chosen;
  chosen.reserve(places.size());
  for (const std::size_t place : places) {
    chosen.push_back(values[place]);
  }
  return chosen;
}

/// The places of the offers whose bids are within the range.
std::vector<std::size_t> offers_in_range(const Question& question);

}  // namespace tducb::checker
