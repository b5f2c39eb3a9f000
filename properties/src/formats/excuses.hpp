// The members of a result that say what it overlooked: its fit, its remedy, and what was set aside.
#pragma once

#include "formats/documents.hpp"

namespace tducb::checker {

void add_options(Json& object, const Report& report);
void add_set_aside(Json& object, const Report& report);

/// Reads what both of those wrote.
void read_excuses(const Node& object, Report& report);

}  // namespace tducb::checker
