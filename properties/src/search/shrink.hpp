// Simpler witnesses, for RapidCheck to try.
#pragma once

#include <rapidcheck/Shrinkable.h>

#include <functional>

#include "search/witness.hpp"

namespace tducb::checker {

/// The witness, and below it ever simpler ones that are `allowed`: fewer offers first, then fewer
/// digits. Every step is strictly simpler, so the tree is finite.
rc::Shrinkable<Witness> shrinkable(Witness witness, std::function<bool(const Witness&)> allowed);

}  // namespace tducb::checker
