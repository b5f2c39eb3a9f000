#include "options/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "options/numbers.hpp"
#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {

Arguments::Arguments(std::string command, std::vector<Argument> arguments)
    : command_(std::move(command)), arguments_(std::move(arguments)) {}

const Argument& Arguments::find(std::string_view name) const {
  const auto found = std::ranges::find(arguments_, name, &Argument::name);
  if (found == arguments_.end()) {
    throw std::logic_error(fmt::format("{} declares no option {}", command_, name));
  }
  return *found;
}

bool Arguments::given(std::string_view name) const { return find(name).source >= Source::config; }

bool Arguments::on_command_line(std::string_view name) const {
  return find(name).source == Source::command_line;
}

bool Arguments::flag(std::string_view name) const { return optional_text(name) == "true"; }

const std::string& Arguments::text(std::string_view name) const {
  const Argument& argument = find(name);
  if (argument.values.empty()) {
    throw Error(fmt::format("{} is required; see tducb {} --help", argument.place, command_));
  }
  return argument.values.front();
}

std::optional<std::string> Arguments::optional_text(std::string_view name) const {
  return texts(name).empty() ? std::nullopt : std::optional(text(name));
}

const std::vector<std::string>& Arguments::texts(std::string_view name) const {
  return find(name).values;
}

std::vector<std::string> Arguments::list(std::string_view name) const {
  std::vector<std::string> items;
  for (const std::string& value : texts(name)) {
    for (const std::string_view item : split(value, ',')) {
      items.emplace_back(trimmed(item));
    }
  }
  return items;
}

std::uint64_t Arguments::whole(std::string_view name, std::uint64_t least,
                               std::uint64_t most) const {
  const Rational value = exact_number(*this, name);
  if (denominator(value) != 1 || value < least || value > most) {
    refuse(name, fmt::format("{} is not a whole number from {} to {}", in_quotes(text(name)), least,
                             most));
  }
  return numerator(value).convert_to<std::uint64_t>();
}

double Arguments::positive_double(std::string_view name) const {
  const double value = reference::to_double(positive_number(*this, name));
  if (!std::isnormal(value)) {
    refuse(name, in_quotes(text(name)) + " is out of range");
  }
  return value;
}

void Arguments::refuse(std::string_view name, std::string_view cause) const {
  throw Error(fmt::format("{}: {}", find(name).place, cause));
}

std::string Arguments::command_line() const {
  std::string line = "tducb " + command_;
  for (const Argument& argument : arguments_) {
    if (argument.source < Source::config || argument.name == "report") {
      continue;
    }
    for (const std::string& value : argument.values) {
      if (argument.is_flag) {
        line += value == "true" ? " --" + argument.name : "";
      } else {
        line += argument.is_positional ? " " : " --" + argument.name + ' ';
        line += shell_quoted(value);
      }
    }
  }
  return line;
}

std::string shell_quoted(std::string_view word) {
  const auto is_plain = [](char letter) {
    return is_letter(letter) || is_digit(letter) || contains("%+,-./:=@_", letter);
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) {
    return std::string(word);
  }
  return '\'' + replaced(word, "'", "'\\''") + '\'';
}

}  // namespace tducb::cli
