#pragma once

#include "command.hpp"

namespace tducb::cli {

Command audit_command();

}  // namespace tducb::cli
