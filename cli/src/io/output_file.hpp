// Files that are written whole or not at all.
#pragma once

#include <string>
#include <string_view>

#include "io/sink.hpp"

namespace tducb::cli {

/// Streams to a temporary file beside `path`, which commit() puts in its place. Without commit(),
/// `path` stays as it was. A link is followed, and an existing file's permissions are kept.
/// A device or a pipe is written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  Sink& sink() { return sink_; }

  /// On return, the contents and the name are on the disk.
  void commit();

 private:
  std::string target_;
  std::string temporary_;  // Empty once committed, and for a device.
  Sink sink_;
};

void write_file(const std::string& path, std::string_view contents);

/// Throws Error if OutputFile would be refused `path`.
void require_writable(const std::string& path);

}  // namespace tducb::cli
