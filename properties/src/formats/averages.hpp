// The averages of a result in JSON.
#pragma once

#include "json/node.hpp"
#include "search/interfaces/averages.hpp"

namespace tducb::checker {

/// Adds "averages", in plain numbers, and the exact sums from which shards are merged.
void add_averages(Json& result, const Averages& averages);

/// All zero if the result has none.
Averages read_averages(const Node& result);

}  // namespace tducb::checker
