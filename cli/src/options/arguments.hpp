// The values of a command's options, wherever they came from.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tducb::cli {

enum class Source : std::uint8_t { absent, fallback, config, command_line };

struct Argument {
  std::string name;
  std::vector<std::string> values;  ///< A flag's is "true" or "false".
  Source source = Source::absent;
  std::string place;  ///< For messages: "--ceiling", or "a.toml:3:11: ceiling".
  bool is_flag = false;
  bool is_positional = false;
};

/// Options are named without dashes. A value that is missing or malformed throws an Error that
/// gives its place. For exact numbers, see exact_number() in numbers.hpp.
class Arguments {
 public:
  /// `arguments` has an entry for each option of the command, absent ones included.
  Arguments(std::string command, std::vector<Argument> arguments);

  /// Whether the user gave it, on the command line or in the config file.
  [[nodiscard]] bool given(std::string_view name) const;
  [[nodiscard]] bool on_command_line(std::string_view name) const;

  [[nodiscard]] bool flag(std::string_view name) const;
  [[nodiscard]] const std::string& text(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> optional_text(std::string_view name) const;

  /// Every value of a repeatable option.
  [[nodiscard]] const std::vector<std::string>& texts(std::string_view name) const;

  /// The same, split at commas.
  [[nodiscard]] std::vector<std::string> list(std::string_view name) const;

  /// A whole number in [least, most]; "1e6" is one.
  [[nodiscard]] std::uint64_t whole(
      std::string_view name, std::uint64_t least = 0,
      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;

  /// The nearest double to a positive number, such as a time limit.
  [[nodiscard]] double positive_double(std::string_view name) const;

  /// Throws an Error with the option's place and `cause`.
  [[noreturn]] void refuse(std::string_view name, std::string_view cause) const;

  /// A shell command that repeats this run with no config file. It leaves out --report.
  [[nodiscard]] std::string command_line() const;

  [[nodiscard]] const std::vector<Argument>& all() const { return arguments_; }

 private:
  [[nodiscard]] const Argument& find(std::string_view name) const;

  std::string command_;
  std::vector<Argument> arguments_;
};

/// `word` as a POSIX shell must be given it.
std::string shell_quoted(std::string_view word);

}  // namespace tducb::cli
