#include "program/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <system_error>
#include <utility>

#include "io/decoder.hpp"
#include "io/interrupt.hpp"
#include "io/memory.hpp"
#include "io/sink.hpp"
#include "options/command_line.hpp"
#include "options/config.hpp"
#include "options/file_roles.hpp"
#include "program/commands.hpp"
#include "render/terminal.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

void check(const Option& option, Argument& argument, const Command& command) {
  if (option.required && argument.values.empty()) {
    throw Error(fmt::format("{} is required; see tducb {} --help", argument.place, command.name));
  }
  if (!option.repeatable && argument.source != Source::absent && argument.values.size() != 1) {
    throw Error(fmt::format("{}: takes one value, and was given {}", argument.place,
                            argument.values.size()));
  }
  if (option.choices.empty()) {
    return;
  }
  for (std::string& value : argument.values) {
    value = lower_case(trimmed(value));
    if (std::ranges::count(option.choices, value) == 0) {
      throw Error(fmt::format("{}: {} is not one of {}", argument.place, in_quotes(value),
                              joined(option.choices)));
    }
  }
}

/// The command line wins over the config file, and that over the default.
Arguments resolve(const CommandLine& line, std::span<const Command> commands) {
  std::map<std::string, Argument> config;
  if (line.config) {
    Input input(*line.config);
    const std::string text = replaced(read_text(input, max_config_size), "\r\n", "\n");
    config = parse_config(replaced(text, "\r", "\n"), input.name(), commands, *line.command);
  }
  std::vector<Argument> arguments;
  for (const OptionGroup& group : line.command->groups) {
    for (const Option& option : group.options) {
      Argument argument{.name = option.name,
                        .place = option.positional ? option.value : "--" + option.name};
      if (line.values.contains(option.name)) {
        argument.values = line.values.at(option.name);
        argument.source = Source::command_line;
      } else if (config.contains(option.name)) {
        argument = config.at(option.name);
      } else if (option.fallback) {
        argument.values = {*option.fallback};
        argument.source = Source::fallback;
      }
      argument.is_flag = option.value.empty();
      argument.is_positional = option.positional;
      check(option, argument, *line.command);
      arguments.push_back(std::move(argument));
    }
  }
  return {line.command->name, std::move(arguments)};
}

Exit run(int argc, const char* const* argv) {
  catch_interrupts();
  catch_exhausted_memory();
  const std::vector<Command> commands = all_commands();
  Exit status = Exit::holds;
  if (const std::optional<CommandLine> line = parse_command_line(commands, argc, argv)) {
    const Arguments arguments = resolve(*line, commands);
    check_file_roles(*line->command, arguments, line->config);
    status = line->command->run(arguments);
  }
  standard_output().flush();
  return status;
}

}  // namespace

Exit run_program(int argc, const char* const* argv) noexcept {
  try {
    return run(argc, argv);
  } catch (const Error& error) {
    tell("error", error.what());
    return error.status();
  } catch (const std::invalid_argument& error) {
    tell("error", error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    end_for_lack_of_memory();
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::resource_unavailable_try_again) {
      tell("error", "out of memory, or of threads; allow the process more");
    } else {
      tell("internal error", error.what());
    }
  } catch (const std::exception& error) {
    tell("internal error", error.what());
  }
  return Exit::inconclusive;
}

}  // namespace tducb::cli
