// Telling breaches that rounding could explain from those that it could not.
#pragma once

#include "remedies/trials.hpp"

namespace tducb::checker {

/// Whether the breach could come of floating point, or of a solver that stops near enough.
bool is_tiny(const Size& size);

/// Whether it could come of rounding to cents or whole units, if the subject does round so.
bool is_small(const Counterexample& found);

/// The options that could each allow every breach in the report, the tightest first. There are none
/// if any breach is larger than rounding. Money counts as rounded only to a grain that was seen.
Narrowings allowances_for(const Report& report, const Plan& plan,
                          const std::function<Grain()>& grain);

}  // namespace tducb::checker
