// Simpler witnesses, for RapidCheck to try.
#pragma once

#include <rapidcheck/Shrinkable.h>

#include "tducb/properties/counterexample.hpp"
#include "tducb/properties/domain.hpp"

namespace tducb::properties {

/// The witness, and below it ever simpler ones: fewer workers first, then fewer digits. Each lies
/// in the domain and has only such numbers. Every step is strictly simpler, so the tree is finite.
rc::Shrinkable<Witness> shrinkable(Witness witness, const Domain& domain, Numbers numbers);

}  // namespace tducb::properties
