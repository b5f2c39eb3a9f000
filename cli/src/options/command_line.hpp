#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "options/command.hpp"

namespace tducb::cli {

struct CommandLine {
  const Command* command = nullptr;
  std::optional<std::string> config;
  std::map<std::string, std::vector<std::string>> values;  ///< Of the options that were typed.
};

/// Returns nothing if it has answered --help or --version. Throws Error on bad usage.
std::optional<CommandLine> parse_command_line(std::span<const Command> commands, int argc,
                                              const char* const* argv);

}  // namespace tducb::cli
