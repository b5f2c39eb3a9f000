// Reading and writing open files, with failures turned into Errors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "tducb/properties/detail/descriptor.hpp"

namespace tducb::cli {

/// Throws an Error such as "bids.csv: cannot read: Is a directory", from errno.
[[noreturn]] void throw_system_error(std::string_view file, std::string_view action);

/// Owns an open file. `name` is for messages.
class OpenFile {
 public:
  OpenFile() = default;
  OpenFile(int number, std::string name) : descriptor_(number), name_(std::move(name)) {}

  [[nodiscard]] int number() const { return descriptor_.number(); }
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Fills `buffer` unless the file ends first. Throws Error if interrupted.
  /// With `offset`, it reads from there, and the file's own position stays.
  [[nodiscard]] std::size_t read(std::span<char> buffer,
                                 std::optional<std::uint64_t> offset = std::nullopt) const;
  void write(std::string_view bytes) const;
  void seek(std::size_t offset) const;
  [[nodiscard]] OpenFile duplicate() const;

 private:
  properties::detail::Descriptor descriptor_;
  std::string name_;
};

/// A file with no name in $TMPDIR or /tmp. It is gone once closed, however the process ends.
OpenFile temporary_file();

}  // namespace tducb::cli
