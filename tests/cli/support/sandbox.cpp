#include "cli/support/sandbox.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "options/arguments.hpp"

namespace tducb::testing {
namespace {

namespace fs = std::filesystem;
using cli::shell_quoted;

void write_file(const fs::path& path, std::string_view contents) {
  fs::create_directories(path.parent_path());
  if (!(std::ofstream(path, std::ios::binary) << contents << std::flush)) {
    throw std::runtime_error("cannot write " + path.string());
  }
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Finished& finished) {
  return stream << "status " << finished.status << "\nstandard output:\n"
                << finished.out << "\nstandard error:\n"
                << finished.err;
}

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path.string());
  }
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

Sandbox::Sandbox() {
  std::string name = fs::temp_directory_path() / "tducb-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make " + name);
  }
  root_ = name;
  fs::create_directory(path());
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

fs::path Sandbox::path(const std::string& name) const { return root_ / "folder" / name; }

void Sandbox::write(const std::string& name, std::string_view contents) const {
  write_file(path(name), contents);
}

std::string Sandbox::read(const std::string& name) const { return read_file(path(name)); }

std::vector<std::string> Sandbox::files() const {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(path())) {
    names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

Finished Sandbox::tducb(const std::vector<std::string>& arguments, std::string_view input) const {
  std::string script = "exec tducb";
  for (const std::string& argument : arguments) {
    script += ' ' + shell_quoted(argument);
  }
  return shell(script, input);
}

Finished Sandbox::shell(const std::string& script, std::string_view input) const {
  write_file(root_ / "in", input);
  write_file(root_ / "script", script);
  const std::string command =
      "cd " + shell_quoted(path().string()) +
      " && PATH=" + shell_quoted(fs::path(TDUCB_COMMAND).parent_path().string()) + ':' +
      shell_quoted(fs::path(TDUCB_PYTHON).parent_path().string()) +
      ":\"$PATH\" PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=" +
      shell_quoted(TDUCB_SOURCE_DIR "/cli/python") + " exec bash ../script <../in >../out 2>../err";
  // NOLINTNEXTLINE(bugprone-command-processor): running a shell is what this is for.
  const int ending = std::system(command.c_str());
  return {WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending),
          read_file(root_ / "out"), read_file(root_ / "err")};
}

std::string Sandbox::dom(const std::string& page) const {
  // Chromium refuses to start as root unless its own sandbox is off.
  const Finished browser = shell(
      "timeout 120 \"$(command -v chromium || command -v chromium-browser || echo chromium)\" "
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
      "--disable-component-update --disable-sync --user-data-dir=../browser --dump-dom " +
      std::string(::geteuid() == 0 ? "--no-sandbox " : "") +
      shell_quoted("file://" + fs::canonical(path(page)).string()));
  if (browser.status != 0 || browser.out.empty()) {
    throw std::runtime_error("Chromium did not load " + page + ":\n" + browser.err);
  }
  return browser.out;
}

}  // namespace tducb::testing
