#include "program/commands.hpp"

#include "commands/audit/audit.hpp"
#include "commands/clear/clear.hpp"
#include "commands/simulate/simulate.hpp"
#include "commands/verify/commands.hpp"

namespace tducb::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(verify_command());
  commands.push_back(replay_command());
  commands.push_back(merge_command());
  commands.push_back(audit_command());
  commands.push_back(clear_command());
  commands.push_back(simulate_command());
  return commands;
}

}  // namespace tducb::cli
