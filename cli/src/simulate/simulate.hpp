#pragma once

#include "command.hpp"

namespace tducb::cli {

Command simulate_command();

}  // namespace tducb::cli
