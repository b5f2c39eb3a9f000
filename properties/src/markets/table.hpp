// Every market. Help, results and reports all read this table.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker {

const std::vector<const Market*>& all_markets();

/// TD-UCB's own auction, which is searched when no market is named: `procurement`, in which a job
/// that can be covered must be.
const Market& td_ucb_market();

/// Where `--horizon` searches when no market is named: `rounds`, with steady workers, and with a
/// number of jobs that shrinking leaves alone.
const Market& td_ucb_rounds();

/// Where a subject that brings its own learner is checked job by job: see histories.cpp.
const Market& td_ucb_histories();

/// A question of that market. Each worker must have costs of its own.
Question history_of(const reference::Terms& terms, reference::LearnerKind learner,
                    std::uint64_t jobs, std::vector<Script> workers);

/// By About::option, so that the empty name gives td_ucb_market(). Null if there is none.
const Market* market_named(std::string_view option, bool additive = false);

inline const Market* market_of(const Plan& plan) {
  return market_named(plan.market, plan.additive);
}

/// The fields of all markets, each once.
const std::vector<Field>& all_fields();

/// An option that takes a range, and the member of a plan that holds it.
template <class Value>
struct RangeOption {
  std::string_view name;
  std::optional<Range<Value>> Plan::*range;
  std::string_view help;
  Unit unit = Unit::none;
};

/// The ranges of amounts that a plan can set: those of the markets' fields, and `capacities`.
const std::vector<RangeOption<Rational>>& amount_options();

/// The ranges of counts, beside the number of bidders: `offers`, and those of the markets' fields.
const std::vector<RangeOption<std::size_t>>& count_options();

}  // namespace tducb::checker
