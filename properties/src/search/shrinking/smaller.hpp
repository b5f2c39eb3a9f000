// Shrinking edits one witness, and can stick where no single edit keeps the flaw. So the smallest
// auctions are also searched afresh for it.
#pragma once

#include "search/interfaces/law.hpp"

namespace tducb::checker {

/// Calls `take` with suspects that have fewer bidders, slots or items than `witness`, the smallest
/// sizes first, until it says true. It ends early if the search is over.
void search_smaller(const Setup& setup, const Law& law, const Witness& witness,
                    const std::function<bool(const Witness&)>& take);

}  // namespace tducb::checker
