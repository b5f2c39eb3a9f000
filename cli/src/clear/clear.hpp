#pragma once

#include "command.hpp"

namespace tducb::cli {

Command clear_command();

}  // namespace tducb::cli
