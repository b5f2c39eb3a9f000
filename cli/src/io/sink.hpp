// Where results are written.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/open_file.hpp"

namespace tducb::cli {

/// Collects text, and passes it on in blocks. A failed write throws Error.
class Sink {
 public:
  /// Keeps all that is written, for text().
  Sink() = default;
  explicit Sink(OpenFile file) : file_(std::move(file)) {}

  void write(std::string_view text) {
    buffer_.append(text);
    if (buffer_.size() >= block_size) {
      flush();
    }
  }

  /// What is not flushed when the sink is destroyed is dropped.
  void flush();

  [[nodiscard]] const std::string& text() const { return buffer_; }
  [[nodiscard]] const OpenFile& file() const { return file_; }

 private:
  static constexpr std::size_t block_size = std::size_t{64} * 1024;

  OpenFile file_;
  std::string buffer_;
};

/// Flushed when a command returns. Use nothing else to write to standard output.
Sink& standard_output();

inline void print(std::string_view text) { standard_output().write(text); }

}  // namespace tducb::cli
