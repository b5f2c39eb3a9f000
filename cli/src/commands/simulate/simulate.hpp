#pragma once

#include "options/command.hpp"

namespace tducb::cli {

Command simulate_command();

}  // namespace tducb::cli
