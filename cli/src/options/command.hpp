// A command is data: its help, its options and the function that runs it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "options/arguments.hpp"
#include "status.hpp"

namespace tducb::cli {

/// Before a command runs, its output files are checked: each must be writable, and be none of its
/// input files and no other output file.
enum class FileRole : std::uint8_t { none, input, output };

struct Option {
  std::string name;   ///< Without dashes: "ceiling". Also its key in a config file.
  std::string value;  ///< What --help calls the value: "PRICE". Empty for a flag.
  std::string help;
  std::optional<std::string> fallback;  ///< The default, as it would be typed.
  std::vector<std::string> choices;     ///< If there are any, no other value is accepted.
  FileRole file = FileRole::none;
  bool positional = false;
  bool required = false;
  bool repeatable = false;
};

using Options = std::vector<Option>;

/// Options under one heading of --help.
struct OptionGroup {
  std::string heading;
  Options options;
};

struct Example {
  std::string purpose;
  std::string command;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Example> examples;
  std::vector<OptionGroup> groups;  ///< Every command also takes --config and --help.
  /// May throw Error, or reference::InvalidInput, which counts as bad input.
  std::function<Exit(const Arguments&)> run;

  /// Null if the command has no such option.
  [[nodiscard]] const Option* option(std::string_view option_name) const;
};

}  // namespace tducb::cli
