// One witness against one law.
#pragma once

#include "search/law.hpp"
#include "search/report.hpp"

namespace tducb::checker {

/// Asks the subject once. Inconclusive if it declined what the law needed to see.
Ruling judge(const Setup& setup, const Law& law, const Witness& witness);

/// Whether the witness is one of this law, and lies within the plan.
bool is_allowed(const Setup& setup, const Law& law, const Witness& witness);

std::string explain_refusal(std::string_view refusal);

}  // namespace tducb::checker
