#include "clear/clear.hpp"
#include "command.hpp"

namespace tducb::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(clear_command());
  return commands;
}

}  // namespace tducb::cli
