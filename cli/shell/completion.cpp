#include <vector>

#include "describe.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

std::string bash_quoted(std::string_view text) {
  return '\'' + replaced(text, "'", "'\\''") + '\'';
}

std::string bash_entry(std::string_view key, std::string_view value) {
  return "  [" + bash_quoted(key) + "]=" + bash_quoted(value) + '\n';
}

std::string offered_for(const Option& option) {
  if (option.value == "DIR") {
    return "<directory>";
  }
  return option.file == FileRole::none ? joined(option.choices, " ") : "<file>";
}

}  // namespace

std::string completion_tables(std::span<const Command> commands, const Options& common) {
  std::vector<std::string> names;
  std::string options;
  std::string values;
  for (const Command& command : commands) {
    Options all = common;
    for (const OptionGroup& group : command.groups) {
      all.insert(all.end(), group.options.begin(), group.options.end());
    }
    std::vector<std::string> spellings;
    for (const Option& option : all) {
      if (option.positional) {
        values += bash_entry(command.name, offered_for(option));
        continue;
      }
      spellings.push_back("--" + option.name);
      if (!option.value.empty()) {
        values += bash_entry(command.name + " --" + option.name, offered_for(option));
      }
    }
    names.push_back(command.name);
    options += bash_entry(command.name, joined(spellings, " "));
  }
  return "# Bash completion for tducb. The build writes it.\n_tducb_commands=" +
         bash_quoted(joined(names, " ")) + "\ndeclare -gA _tducb_options=(\n" + options +
         ")\ndeclare -gA _tducb_values=(\n" + values + ")\n";
}

}  // namespace tducb::cli
