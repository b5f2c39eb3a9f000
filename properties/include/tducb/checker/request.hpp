// What a subject is asked and what it answers, in any market. docs/markets.md explains the fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tducb/reference/number.hpp"

namespace tducb::checker {

using reference::Rational;

enum class Side { buy, sell };

/// A table with one entry for each offer in each list. What a market does not use is empty.
template <class Number>
struct BasicRequest {
  Number floor = 0;
  Number ceiling = 0;
  std::vector<Number> bids;         ///< Prices per unit.
  std::vector<Number> capacities;   ///< Quantities.
  std::vector<std::size_t> owners;  ///< Each offer's bidder. Empty if a bidder has only one.
  std::optional<std::uint32_t> seed;

  std::optional<Number> demand;  ///< procurement
  std::optional<Number> supply;  ///< sale
  std::optional<Number> budget;  ///< budget
  std::vector<Side> sides;       ///< double
  std::vector<Number> weights;   ///< budget and slots
  std::vector<Number> slots;     ///< slots: the click rates, falling
  std::size_t items = 0;         ///< bundles
  std::vector<std::vector<std::size_t>> bundles;

  /// Fields of the user's own auctions that no market knows: each name, and its JSON text.
  std::vector<std::pair<std::string, std::string>> others;

  bool operator==(const BasicRequest&) const = default;
};

using Request = BasicRequest<Rational>;
using DoubleRequest = BasicRequest<double>;

}  // namespace tducb::checker
