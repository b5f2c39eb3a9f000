#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>

namespace tducb::bench {

/// An empty temporary file, which lasts as long as the object.
class ScratchFile {
 public:
  ScratchFile() {
    if (close(mkstemp(path_.data())) != 0) {
      throw std::runtime_error("cannot create " + path_);
    }
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { std::remove(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "tducb-bench-XXXXXX";
};

}  // namespace tducb::bench
