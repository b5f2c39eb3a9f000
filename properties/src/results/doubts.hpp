// The words for each doubt: its cause, and what to do about it.
#pragma once

#include <string_view>

#include "search/interfaces/doubt.hpp"

namespace tducb::checker {

/// The cause, and then any advice after a semicolon. Empty if there is no doubt.
std::string describe(const Doubt& doubt);

/// The advice alone. Empty if there is none.
std::string advice_on(const Doubt& doubt);

/// The name of a kind in JSON, and the kind of a name: `recorded` if it is unknown.
std::string_view name(Doubt::Kind kind);
Doubt::Kind doubt_named(std::string_view name);

}  // namespace tducb::checker
