// What was excused, in options and in words.
#pragma once

#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// The words of these options, and of those that leave out what was set aside for its rounding or
/// its scale. A search with them all meets none of those breaches.
std::vector<std::string> with_excuses(std::vector<std::string> words, const Report& report);

/// What --fit chose. Beside a violation no tolerance is named, since it could hide that.
std::vector<std::string> fitted_options(const Report& report);

/// The excuse as it would be typed: "--payment-tolerance 0.005".
std::string option_of(const Excuse& excuse);

/// One sentence, with the law, the excuse and the breach.
std::string describe(const SetAside& entry);

}  // namespace tducb::checker
