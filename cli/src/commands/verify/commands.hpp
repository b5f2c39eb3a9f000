#pragma once

#include "options/command.hpp"

namespace tducb::cli {

Command verify_command();
Command replay_command();
Command merge_command();

}  // namespace tducb::cli
