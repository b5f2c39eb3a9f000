// Files that are written whole or not at all.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/sink.hpp"

namespace tducb::cli {

/// Streams to a temporary file beside `path`, which commit() puts in its place. Without commit(),
/// `path` stays as it was. A link is followed, and an existing file's permissions are kept.
/// A device, a pipe, or a file that the process was given open, such as /dev/stdout, is written
/// directly, and keeps what it held.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  Sink& sink() { return sink_; }

  /// Does all that may run out of space, so that a later commit() only renames.
  void finish();

  /// On return, the contents and the name are on the disk.
  void commit();

 private:
  std::string target_;
  std::string temporary_;  // Empty once committed, and for a device.
  Sink sink_;
  bool is_finished_ = false;
};

void write_file(const std::string& path, std::string_view contents);

/// Throws Error if OutputFile would be refused `path`.
void require_writable(const std::string& path);

/// The descriptor of this process that `path` names, or that is an output stream and is that file.
std::optional<int> own_descriptor(const std::string& path);

/// Removes the temporary files that killed processes left beside `path`.
void remove_abandoned_files(const std::string& path);

/// For a process that must end without unwinding. It allocates nothing.
void remove_unfinished_files() noexcept;

}  // namespace tducb::cli
