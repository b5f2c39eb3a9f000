#pragma once

#include "options/command.hpp"

namespace tducb::cli {

Command clear_command();

}  // namespace tducb::cli
