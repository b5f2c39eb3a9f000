// The commands, described for man and for bash.
#pragma once

#include <span>
#include <string>

#include "options/command.hpp"

namespace tducb::cli {

/// tducb(1), in roff. `common` are the options that every command takes.
std::string manual_page(std::span<const Command> commands, const Options& common);

/// The tables that complete.bash reads.
std::string completion_tables(std::span<const Command> commands, const Options& common);

}  // namespace tducb::cli
