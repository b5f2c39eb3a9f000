#pragma once

#include "options/command.hpp"

namespace tducb::cli {

Command audit_command();

}  // namespace tducb::cli
