// POSIX file descriptors, with failures turned into Errors.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace tducb::cli {

/// Throws an Error such as "bids.csv: cannot read: Is a directory", from errno.
[[noreturn]] void throw_system_error(std::string_view file, std::string_view action);

/// Owns an open file. `name` is for messages.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(int number, std::string name) : number_(number), name_(std::move(name)) {}
  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Fills `buffer` unless the file ends first. Throws Error if interrupted.
  [[nodiscard]] std::size_t read(std::span<char> buffer) const;
  void write(std::string_view bytes) const;
  void seek(std::size_t offset) const;

 private:
  int number_ = -1;
  std::string name_;
};

/// A file with no name in $TMPDIR or /tmp. It is gone once closed, however the process ends.
Descriptor temporary_file();

}  // namespace tducb::cli
