// Between exact numbers and doubles.
#pragma once

#include <span>
#include <vector>

#include "tducb/properties/subject.hpp"

namespace tducb::checker {

using reference::Rational;

inline std::vector<double> to_doubles(std::span<const Rational> values) {
  std::vector<double> doubles;
  doubles.reserve(values.size());
  for (const Rational& value : values) {
    doubles.push_back(reference::to_double(value));
  }
  return doubles;
}

inline std::vector<Rational> from_doubles(std::span<const double> doubles) {
  std::vector<Rational> values;
  values.reserve(doubles.size());
  for (const double value : doubles) {
    values.push_back(reference::from_double(value));
  }
  return values;
}

inline properties::DoubleAuction to_doubles(const reference::Auction& auction) {
  return {reference::to_double(auction.demand), reference::to_double(auction.floor),
          reference::to_double(auction.ceiling), to_doubles(auction.bids),
          to_doubles(auction.capacities)};
}

}  // namespace tducb::checker
