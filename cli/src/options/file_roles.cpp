#include "options/file_roles.hpp"

#include <algorithm>
#include <filesystem>

#include "io/output_file.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;

/// Devices and pipes may be shared, since writing to one replaces nothing.
bool is_same_file(const std::string& output, const std::string& other) {
  std::error_code ignored;
  if (fs::exists(output, ignored)) {
    return fs::is_regular_file(output, ignored) &&
           fs::equivalent(output, other == "-" ? "/dev/stdin" : other, ignored);
  }
  return fs::weakly_canonical(fs::absolute(output, ignored), ignored) ==
         fs::weakly_canonical(fs::absolute(other, ignored), ignored);
}

}  // namespace

void check_file_roles(const Command& command, const Arguments& arguments,
                      const std::optional<std::string>& config) {
  std::vector<std::string> taken;
  if (config) {
    taken.push_back(*config);
  }
  for (const Argument& argument : arguments.all()) {
    if (command.option(argument.name)->file == FileRole::input) {
      taken.insert(taken.end(), argument.values.begin(), argument.values.end());
    }
  }
  if (std::ranges::count(taken, "-") > 1) {
    throw Error("only one file can come from standard input");
  }
  for (const Argument& argument : arguments.all()) {
    if (command.option(argument.name)->file != FileRole::output) {
      continue;
    }
    for (const std::string& path : argument.values) {
      if (path.empty() || path == "-") {
        arguments.refuse(argument.name, "needs the name of a file");
      }
      if (std::ranges::any_of(taken,
                              [&](const auto& other) { return is_same_file(path, other); })) {
        arguments.refuse(argument.name, in_quotes(path) + " would overwrite a file this run uses");
      }
      require_writable(path);
      taken.push_back(path);
    }
  }
}

}  // namespace tducb::cli
