#include "options/command_line.hpp"

#include <CLI/CLI.hpp>

#include "io/sink.hpp"
#include "text.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

constexpr std::string_view statuses =
    "Exit status: 0 all holds; 1 a law is violated or the job cannot be covered;\n"
    "2 bad input or usage; 3 inconclusive.";

std::string spelling(const Option& option) {
  return option.positional ? option.name : "--" + option.name;
}

/// CLI11 only collects the text. Choices and required options are checked after the config file
/// has had its say.
void declare(CLI::App& app, const Option& option, const std::string& heading) {
  std::string help = option.help;
  help += option.fallback ? " (default " + *option.fallback + ')' : "";
  help += option.choices.empty() ? "" : "\nOne of: " + joined(option.choices);
  if (option.value.empty()) {
    app.add_flag(spelling(option))->description(help)->disable_flag_override()->group(heading);
    return;
  }
  CLI::Option* declared = app.add_option(spelling(option))->description(help)->group(heading);
  declared->type_name(option.value)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.positional && option.repeatable) {
    declared->expected(1, -1)->allow_extra_args();
  }
}

void declare(CLI::App& program, const Command& command) {
  CLI::App& app = *program.add_subcommand(command.name, command.summary)->group("Commands");
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      declare(app, option, group.heading);
    }
  }
  app.add_option("--config")
      ->description("Take options from a TOML file; the command line wins")
      ->type_name("FILE");
  std::string footer = "Examples:\n";
  for (const Example& example : command.examples) {
    footer += "  # " + example.purpose + "\n  " + example.command + "\n\n";
  }
  app.footer(footer += statuses);
}

CommandLine collect(const CLI::App& app, const Command& command) {
  CommandLine line{.command = &command};
  if (const CLI::Option& config = *app.get_option("--config"); config.count() > 0) {
    line.config = config.results().front();
  }
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      const CLI::Option& parsed = *app.get_option(spelling(option));
      if (parsed.count() > 0) {
        line.values[option.name] = option.value.empty() ? CLI::results_t{"true"} : parsed.results();
      }
    }
  }
  return line;
}

}  // namespace

std::optional<CommandLine> parse_command_line(std::span<const Command> commands, int argc,
                                              const char* const* argv) {
  CLI::App program("Checks claims that an auction is truthful.", "tducb");
  program.set_version_flag("--version", "tducb " + std::string(version()));
  program.require_subcommand(0, 1);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.footer("tducb COMMAND --help gives a command's options, with examples.\n\n" +
                 std::string(statuses));
  std::vector<std::string> names;
  for (const Command& command : commands) {
    declare(program, command);
    names.push_back(command.name);
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    print(program.help());
    return std::nullopt;
  } catch (const CLI::CallForVersion& answer) {
    print(std::string(answer.what()) + '\n');
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    if (const auto chosen = program.get_subcommands(); !chosen.empty()) {
      throw Error(std::string(error.what()) + "; see tducb " + chosen[0]->get_name() + " --help");
    }
  }
  for (const Command& command : commands) {
    if (program.got_subcommand(command.name)) {
      return collect(*program.get_subcommand(command.name), command);
    }
  }
  throw Error((argc > 1 ? in_quotes(argv[1]) + " is not a command" : "no command was given") +
              "; the commands are " + joined(names) + "; see tducb --help");
}

}  // namespace tducb::cli
