// Every law. Help, results and reports all read this table.
#pragma once

#include "search/interfaces/law.hpp"

namespace tducb::checker {

/// In the order in which results list them.
const std::vector<Law>& all_laws();

/// Null if there is none.
const Law* law_named(std::string_view name);

}  // namespace tducb::checker
