// Whether the results of shards may be joined.
#pragma once

#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// The first thing that sets two plans apart, their shard numbers aside; empty if nothing does.
std::string_view difference(const Plan& a, const Plan& b);

/// How many cases this shard must have finished. Nothing if it had cause to stop early.
std::optional<std::uint64_t> cases_due(const Plan& plan, const Report& report);

}  // namespace tducb::checker
