// What a subject is asked and what it answers, in any market. docs/markets.md explains the fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tducb/fast/learner.hpp"
#include "tducb/reference/learner.hpp"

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

/// One share and one payment for each offer. A seller is paid, and a buyer pays.
template <class Number>
struct BasicReply {
  std::vector<Number> allocation;
  std::vector<Number> payments;
  std::vector<Number> capacities;    ///< rounds: what it has learnt, if it cares to say.
  std::optional<std::string> error;  ///< If set, the subject declines, and nothing is traded.
  /// If set, the request is outside the subject's domain. That is no outcome, and is not judged.
  std::optional<std::string> skip;
};

/// rounds: how a task of the job before turned out.
template <class Number>
struct BasicObservation {
  std::size_t worker = 0;
  Number share = 0;
  Number duration = 0;
  std::optional<Number> failed_at;
  bool reward = false;
};

/// rounds: one job of a run. Job 1 tells the subject to forget everything.
template <class Number, class Terms>
struct BasicJob {
  std::uint32_t seed = 0;
  std::uint64_t job = 1;
  std::uint64_t jobs = 1;
  Number demand = 1;
  Number floor = 0;
  Number ceiling = 0;
  Terms terms;
  std::vector<std::size_t> workers;
  std::vector<Number> bids;
  std::vector<BasicObservation<Number>> observed;
};

using Request = BasicRequest<Rational>;
using Reply = BasicReply<Rational>;
using Job = BasicJob<Rational, reference::JobSettings>;

using DoubleRequest = BasicRequest<double>;
using DoubleReply = BasicReply<double>;
using DoubleJob = BasicJob<double, fast::JobSettings>;

}  // namespace tducb::checker
