// A config file is refused with an Error, or gives only options that the command has.
#include "fuzzing.hpp"
#include "options/config.hpp"
#include "program/commands.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace tducb;
  static const std::vector<cli::Command> commands = cli::all_commands();
  const cli::Command& command = commands[size % commands.size()];
  try {
    for (const auto& [name, argument] :
         parse_config(fuzzing::text_of(bytes, size), "a.toml", commands, command)) {
      fuzzing::require(command.option(name) != nullptr, "the command has the option");
    }
  } catch (const cli::Error&) {
    return 0;
  }
  return 0;
}
