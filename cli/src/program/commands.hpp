#pragma once

#include <vector>

#include "options/command.hpp"

namespace tducb::cli {

/// In the order of --help.
std::vector<Command> all_commands();

}  // namespace tducb::cli
