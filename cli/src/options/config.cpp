#include "options/config.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "text.hpp"

namespace tducb::cli {
namespace {

class ConfigText {
 public:
  ConfigText(std::string_view text, const std::string& file)
      : lines_(split(text, '\n')), file_(file) {}

  [[nodiscard]] std::string place(const toml::source_region& region) const {
    return fmt::format("{}:{}:{}", file_, region.begin.line, region.begin.column);
  }

  [[noreturn]] void refuse(const toml::source_region& region, std::string_view cause) const {
    throw Error(fmt::format("{}: {}", place(region), cause));
  }

  [[nodiscard]] Argument argument(const Option& option, const toml::node& node) const {
    Argument result{.name = option.name,
                    .source = Source::config,
                    .place = place(node.source()) + ": " + option.name};
    if (option.value.empty()) {
      if (!node.is_boolean()) {
        refuse(node.source(), option.name + " must be true or false");
      }
      result.values = {node.value_or(false) ? "true" : "false"};
    } else if (node.is_array()) {
      for (const toml::node& item : *node.as_array()) {
        result.values.push_back(scalar(option, item));
      }
    } else if (node.is_table() && option.repeatable) {
      for (const auto& [key, item] : *node.as_table()) {
        result.values.push_back(std::string(key.str()) + '=' + scalar(option, item));
      }
    } else {
      result.values = {scalar(option, node)};
    }
    return result;
  }

 private:
  [[nodiscard]] std::string scalar(const Option& option, const toml::node& node) const {
    if (node.is_string()) {
      return node.as_string()->get();
    }
    if (node.is_integer()) {
      return std::to_string(node.as_integer()->get());
    }
    if (!node.is_floating_point()) {
      refuse(node.source(), option.name + " must be a number or a string");
    }
    return number_text(node.source().begin);
  }

  /// toml++ has rounded the number to a double, so it is read again from the text.
  [[nodiscard]] std::string number_text(toml::source_position start) const {
    std::string_view rest = lines_.at(start.line - 1);
    for (toml::source_index column = 1; column < start.column; ++column) {
      rest.remove_prefix(first_code_point(rest).value().bytes);
    }
    return replaced(rest.substr(0, rest.find_first_of(" \t\r,]}#")), "_", "");
  }

  std::vector<std::string_view> lines_;
  const std::string& file_;
};

/// The option of that name in the first of `commands` to have one.
const Option& known_option(const ConfigText& config, const toml::key& key,
                           std::span<const Command> commands) {
  const std::string respelt = lower_case(replaced(key.str(), "_", "-"));
  std::string hint;
  for (const Command& command : commands) {
    if (const Option* option = command.option(key.str())) {
      return *option;
    }
    if (command.option(respelt) != nullptr) {
      hint = "; write " + respelt;
    }
  }
  config.refuse(key.source(),
                fmt::format("{} is not an option of {}{}", in_quotes(key.str()),
                            commands.size() == 1 ? commands.front().name : "any command", hint));
}

/// toml++ recurses once for each part of a dotted key, with no limit of its own.
void limit_depth(std::string_view text, const std::string& file) {
  constexpr std::ptrdiff_t most_dots = 2000;
  if (std::ranges::count(text, '.') > most_dots) {
    throw Error(fmt::format("{}: a config file may hold at most {} dots", file, most_dots));
  }
}

}  // namespace

std::map<std::string, Argument> parse_config(std::string_view text, const std::string& file,
                                             std::span<const Command> commands,
                                             const Command& command) {
  // toml++ would skip a byte-order mark, and count its columns from there.
  while (text.starts_with("\ufeff")) {
    text.remove_prefix(3);
  }
  limit_depth(text, file);
  const ConfigText config(text, file);
  toml::table document;
  try {
    document = toml::parse(text);
  } catch (const toml::parse_error& error) {
    config.refuse(error.source(), error.description());
  }
  std::map<std::string, Argument> shared;
  std::map<std::string, Argument> own;
  for (const auto& [key, node] : document) {
    const auto owner = std::ranges::find(commands, key.str(), &Command::name);
    if (owner == commands.end() || !node.is_table()) {
      const Option* option = command.option(key.str());
      const Argument argument =
          config.argument(option != nullptr ? *option : known_option(config, key, commands), node);
      if (option != nullptr) {
        shared[argument.name] = argument;
      }
      continue;
    }
    for (const auto& [inner_key, value] : *node.as_table()) {
      const Argument argument = config.argument(known_option(config, inner_key, {owner, 1}), value);
      if (owner->name == command.name) {
        own[argument.name] = argument;
      }
    }
  }
  own.merge(shared);
  return own;
}

}  // namespace tducb::cli
