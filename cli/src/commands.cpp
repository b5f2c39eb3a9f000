#include "command.hpp"

namespace tducb::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  return commands;
}

}  // namespace tducb::cli
