// tducb_describe manual-page|completion: prints one of the two, for the build to install.
#include <exception>
#include <iostream>
#include <string_view>

#include "describe.hpp"
#include "program/commands.hpp"

int main(int argc, char** argv) try {
  namespace cli = tducb::cli;
  const std::string_view wanted = argc == 2 ? argv[1] : "";
  if (wanted != "manual-page" && wanted != "completion") {
    std::cerr << "usage: tducb_describe manual-page|completion\n";
    return 2;
  }
  const cli::Options common{{.name = "config",
                             .value = "FILE",
                             .help = "Take options from a TOML file; the command line wins",
                             .file = cli::FileRole::input},
                            {.name = "help", .help = "Print the command's options, with examples"}};
  const auto describe = wanted == "completion" ? cli::completion_tables : cli::manual_page;
  return (std::cout << describe(cli::all_commands(), common)).flush() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "tducb_describe: " << error.what() << '\n';
  return 1;
}
