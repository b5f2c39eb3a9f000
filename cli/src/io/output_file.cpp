#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;

/// Follows links, also to a file that does not exist yet.
fs::path link_target(fs::path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

std::string folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path().string() : ".";
}

}  // namespace

void require_writable(const std::string& path) {
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (exists && S_ISDIR(existing.st_mode)) {
    errno = EISDIR;
    throw_system_error(path, "write");
  }
  if (exists ? ::access(path.c_str(), W_OK) != 0 : errno != ENOENT) {
    throw_system_error(path, "write");
  }
  if ((!exists || S_ISREG(existing.st_mode)) &&
      ::access(folder_of(link_target(path)).c_str(), W_OK | X_OK) != 0) {
    throw_system_error(path, "write in its folder");
  }
}

OutputFile::OutputFile(const std::string& path) : target_(link_target(path)) {
  require_writable(path);
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  int number = -1;
  if (exists && !S_ISREG(existing.st_mode)) {
    number = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    unsigned attempt = 0;
    do {
      temporary_ = fmt::format("{}/.tducb-{}-{}.tmp", folder_of(target_), ::getpid(), attempt++);
      number =
          ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
    } while (number < 0 && errno == EEXIST);
  }
  if (number < 0) {
    throw_system_error(path, "write");
  }
  sink_ = Sink(OpenFile(number, path));
  if (exists && !temporary_.empty()) {
    // Only root may give a file away, but a member of its group may keep the group.
    [[maybe_unused]] const bool kept = ::fchown(number, existing.st_uid, existing.st_gid) == 0 ||
                                       ::fchown(number, ::geteuid(), existing.st_gid) == 0;
    ::fchmod(number, existing.st_mode & 0777U);
  }
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) {
    ::unlink(temporary_.c_str());
  }
}

void OutputFile::commit() {
  sink_.flush();
  if (temporary_.empty()) {
    return;
  }
  if (::fsync(sink_.file().number()) != 0 || ::rename(temporary_.c_str(), target_.c_str()) != 0) {
    throw_system_error(sink_.file().name(), "write");
  }
  temporary_.clear();
  // Some file systems cannot sync a folder. The file is whole either way.
  const OpenFile folder(::open(folder_of(target_).c_str(), O_RDONLY | O_CLOEXEC), target_);
  ::fsync(folder.number());
}

void write_file(const std::string& path, std::string_view contents) {
  OutputFile file(path);
  file.sink().write(contents);
  file.commit();
}

}  // namespace tducb::cli
