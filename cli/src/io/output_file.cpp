#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <filesystem>
#include <vector>

#include "text.hpp"

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view temporary_prefix = ".tducb-";
constexpr std::string_view temporary_suffix = ".tmp";

std::vector<const std::string*> unfinished_files;

std::string folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path().string() : ".";
}

bool names_a_descriptor(const fs::path& path) {
  std::error_code ignored;
  return fs::equivalent(folder_of(path), "/proc/self/fd", ignored);
}

/// Follows links, also to a file that does not exist yet, but not from a descriptor to its file.
fs::path link_target(fs::path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int links = 0;
       links < most_links && fs::is_symlink(path, ignored) && !names_a_descriptor(path); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

/// Its lock, which ends with the process, tells remove_abandoned_files() that it is in use.
int create_temporary(const std::string& folder, mode_t mode, std::string& path) {
  for (unsigned attempt = 0;; ++attempt) {
    path = fmt::format("{}/{}{}-{}{}", folder, temporary_prefix, ::getpid(), attempt,
                       temporary_suffix);
    const int number = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (number < 0 && errno == EEXIST) {
      continue;
    }
    // It may have been taken for abandoned in the moment before it was locked.
    if (struct stat status{}; number < 0 || ::flock(number, LOCK_EX) != 0 ||
                              ::fstat(number, &status) != 0 || status.st_nlink > 0) {
      return number;
    }
    ::close(number);
  }
}

}  // namespace

std::optional<int> own_descriptor(const std::string& path) {
  if (const fs::path target = link_target(path); names_a_descriptor(target)) {
    const std::string digits = target.filename();
    int number = -1;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return number;
  }
  struct stat named {};
  for (const int number : {STDOUT_FILENO, STDERR_FILENO}) {
    if (struct stat open{}; ::stat(path.c_str(), &named) == 0 && ::fstat(number, &open) == 0 &&
                            S_ISREG(named.st_mode) && named.st_dev == open.st_dev &&
                            named.st_ino == open.st_ino) {
      return number;
    }
  }
  return std::nullopt;
}

void remove_abandoned_files(const std::string& path) {
  std::error_code ignored;
  for (fs::directory_iterator entry(folder_of(link_target(path)), ignored);
       entry != fs::directory_iterator(); entry.increment(ignored)) {
    std::string name = entry->path().filename();
    std::erase_if(name, is_digit);
    if (name == fmt::format("{}-{}", temporary_prefix, temporary_suffix)) {
      const OpenFile file(
          ::open(entry->path().c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC), name);
      if (::flock(file.number(), LOCK_EX | LOCK_NB) == 0) {
        ::unlink(entry->path().c_str());
      }
    }
  }
}

void remove_unfinished_files() noexcept {
  for (const std::string* path : unfinished_files) {
    ::unlink(path->c_str());
  }
}

void require_writable(const std::string& path) {
  if (const std::optional<int> number = own_descriptor(path)) {
    if (const int flags = ::fcntl(*number, F_GETFL); flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
      errno = EBADF;
      throw_system_error(path, "write");
    }
    return;
  }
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
  if (const std::optional<int> own = own_descriptor(path)) {
    number = ::fcntl(*own, F_DUPFD_CLOEXEC, 3);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    number = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    number = create_temporary(folder_of(target_), exists ? 0600 : 0666, temporary_);
  }
  if (number < 0) {
    throw_system_error(path, "write");
  }
  sink_ = Sink(OpenFile(number, path));
  unfinished_files.push_back(&temporary_);
  if (exists && !temporary_.empty()) {
    // Only root may give a file away, but a member of its group may keep the group.
    [[maybe_unused]] const bool kept = ::fchown(number, existing.st_uid, existing.st_gid) == 0 ||
                                       ::fchown(number, ::geteuid(), existing.st_gid) == 0;
    ::fchmod(number, existing.st_mode & 0777U);
  }
}

OutputFile::~OutputFile() {
  std::erase(unfinished_files, &temporary_);
  if (!temporary_.empty()) {
    ::unlink(temporary_.c_str());
  }
}

void OutputFile::finish() {
  sink_.flush();
  if (!std::exchange(is_finished_, true) && !temporary_.empty() &&
      ::fsync(sink_.file().number()) != 0) {
    throw_system_error(sink_.file().name(), "write");
  }
}

void OutputFile::commit() {
  finish();
  if (temporary_.empty()) {
    return;
  }
  if (::rename(temporary_.c_str(), target_.c_str()) != 0) {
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
