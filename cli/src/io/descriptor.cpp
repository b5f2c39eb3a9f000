#include "io/descriptor.hpp"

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

Descriptor::Descriptor(Descriptor&& other) noexcept
    : number_(std::exchange(other.number_, -1)), name_(std::move(other.name_)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  std::swap(name_, other.name_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) {
    ::close(number_);
  }
}

std::size_t Descriptor::read(std::span<char> buffer) const {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    stop_if_interrupted();
    const ssize_t count = ::read(number_, buffer.data() + filled, buffer.size() - filled);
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

void Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      throw_system_error(name_, "write");
    }
  }
}

void Descriptor::seek(std::size_t offset) const {
  if (::lseek(number_, static_cast<off_t>(offset), SEEK_SET) < 0) {
    throw_system_error(name_, "seek");
  }
}

Descriptor temporary_file() {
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
