#include "io/open_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "io/interrupt.hpp"
#include "status.hpp"

namespace tducb::cli {

void throw_system_error(std::string_view file, std::string_view action) {
  throw Error(fmt::format("{}: cannot {}: {}", file, action, std::strerror(errno)));
}

std::size_t OpenFile::read(std::span<char> buffer, std::optional<std::uint64_t> offset) const {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    stop_if_interrupted();
    const std::span<char> room = buffer.subspan(filled);
    const ssize_t count =
        offset ? ::pread(number(), room.data(), room.size(), static_cast<off_t>(*offset + filled))
               : ::read(number(), room.data(), room.size());
    if (count == 0) {
      break;
    }
    if (count > 0) {
      filled += static_cast<std::size_t>(count);
    } else if (errno != EINTR) {
      throw_system_error(name_, "read");
    }
  }
  return filled;
}

void OpenFile::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number(), bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      throw_system_error(name_, "write");
    }
  }
}

void OpenFile::seek(std::size_t offset) const {
  if (::lseek(number(), static_cast<off_t>(offset), SEEK_SET) < 0) {
    throw_system_error(name_, "seek");
  }
}

OpenFile OpenFile::duplicate() const {
  const int copy = ::fcntl(number(), F_DUPFD_CLOEXEC, 3);
  if (copy < 0) {
    throw_system_error(name_, "open again");
  }
  return {copy, name_};
}

OpenFile temporary_file() {
  const char* setting = std::getenv("TMPDIR");
  const std::string folder = setting != nullptr && *setting != '\0' ? setting : "/tmp";
  std::string path = folder + "/tducb-XXXXXX";
  const int number = ::mkostemp(path.data(), O_CLOEXEC);
  if (number < 0) {
    throw_system_error(folder, "make a temporary file (TMPDIR chooses the folder)");
  }
  ::unlink(path.c_str());
  return {number, "a temporary file in " + folder};
}

}  // namespace tducb::cli
