// The JSON of counterexamples and results. Users store both, so what is written here must be read
// by every later release: tests/formats keeps a sample of each.
#pragma once

#include <functional>

#include "json/build.hpp"
#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// 1 if release 1.0 can replay it, and else 2.
int version_of(const Counterexample& found);
/// With no "version". Who it was found in is for the caller to add, before the member "case".
Json counterexample_json(const Counterexample& found);
/// Refuses a witness that is not valid, or whose lie is not of its law's kind.
Counterexample read_counterexample(const Node& object);

Json failure_json(const Failure& failure);
Failure read_failure(const Node& object);

/// Ends the object of a violated law with its member "counterexample", and whatever goes with that.
using AddCounterexample = std::function<void(Json& law, const Counterexample& found)>;

void add_bare_counterexample(Json& law, const Counterexample& found);

/// With no "version", and nothing of the plan but the market.
Json report_json(const Report& report,
                 const AddCounterexample& add_counterexample = add_bare_counterexample);
Report read_report(const Node& object);

/// All that decides the cases, but for the market, the laws, the seed and the user's own auctions.
Json plan_json(const Plan& plan);
Plan read_plan(const Node& object);

// In the order of the enumerators.
inline constexpr std::array<std::string_view, 3> quantities_names{"any", "whole", "unit"};
inline constexpr std::array<std::string_view, 2> prices_names{"any", "whole"};

inline constexpr std::array<std::string_view, 2> scales_names{"any", "ordinary"};

inline constexpr std::uint64_t max_cases = 1'000'000'000'000'000;
inline constexpr std::uint64_t max_shards = 1'000'000;

/// "3", or "1/2..5". Throws reference::InvalidInput, with the cause.
Range<Rational> parse_range(std::string_view text);

}  // namespace tducb::checker
