// Runs the built command as a user would, in a folder of its own.
#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace tducb::testing {

struct Finished {
  int status = -1;  ///< 128 plus the signal's number, if one ended it.
  std::string out;
  std::string err;
};

std::ostream& operator<<(std::ostream& stream, const Finished& finished);

std::string read_file(const std::filesystem::path& path);

/// A temporary folder, removed on destruction. File names are relative to it.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] std::filesystem::path path(const std::string& name = "") const;
  void write(const std::string& name, std::string_view contents) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  /// The names in the folder, sorted.
  [[nodiscard]] std::vector<std::string> files() const;

  /// Runs tducb in the folder, with `input` as its standard input.
  [[nodiscard]] Finished tducb(const std::vector<std::string>& arguments,
                               std::string_view input = "") const;

  /// Runs a bash script in the folder, with the built tducb first on PATH.
  [[nodiscard]] Finished shell(const std::string& script, std::string_view input = "") const;

  /// Loads a page in headless Chromium, found on PATH, and returns its DOM. Throws on failure.
  [[nodiscard]] std::string dom(const std::string& page) const;

 private:
  std::filesystem::path root_;  // Holds the folder, and beside it the captured streams.
};

}  // namespace tducb::testing
