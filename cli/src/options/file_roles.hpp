#pragma once

#include <optional>
#include <string>

#include "options/command.hpp"

namespace tducb::cli {

/// Throws Error, before any work is done, if an output file cannot be written or would replace
/// another of the command's files, or if standard input is asked for twice.
void check_file_roles(const Command& command, const Arguments& arguments,
                      const std::optional<std::string>& config);

}  // namespace tducb::cli
