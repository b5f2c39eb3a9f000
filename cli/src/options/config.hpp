// The TOML file of --config.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>

#include "options/command.hpp"

namespace tducb::cli {

inline constexpr std::size_t max_config_size = std::size_t{64} * 1024;

/// The options that the UTF-8 `text` of the file `file` gives to `command`, by name. A top-level
/// key serves every command that has the option, and a command's own table overrides it.
/// Throws Error, with line and column, on a key or value that would serve none of `commands`.
std::map<std::string, Argument> parse_config(std::string_view text, const std::string& file,
                                             std::span<const Command> commands,
                                             const Command& command);

}  // namespace tducb::cli
