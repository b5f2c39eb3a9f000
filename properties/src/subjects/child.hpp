// A shell command on three pipes, which never blocks its parent and never outlives it.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>

#include "tducb/properties/detail/descriptor.hpp"

namespace tducb::properties {

using detail::Descriptor;

class Child {
 public:
  /// Throws SubjectFailure if the shell cannot be started.
  explicit Child(const std::string& command);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  /// Closes its input, gives it a moment to finish, then kills its whole process group.
  ~Child();

  /// Makes the destructor kill it at once.
  void abandon() { is_abandoned_ = true; }

  /// Queues text for its standard input.
  void send(const std::string& text);
  void close_input() { input_.reset(); }

  /// Moves what it can through the pipes, waiting no longer than `wait` for something to move.
  void pump(std::chrono::milliseconds wait);

  /// What it wrote to standard output, for the caller to consume.
  std::string& output() { return received_; }
  [[nodiscard]] bool output_is_open() const { return output_.is_open(); }
  [[nodiscard]] const std::string& error_tail() const { return error_tail_; }

  /// "exited with status 1", "was killed by signal 11 (Segmentation fault)"; nothing while it runs.
  [[nodiscard]] std::optional<std::string> ending() const;

  /// Pumps until it ends, or `wait` is over. Output that follows is dropped.
  void await_end(std::chrono::milliseconds wait);

 private:
  void write_some();

  pid_t process_ = 0;
  bool is_abandoned_ = false;
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  std::string unsent_;
  std::string received_;
  std::string error_tail_;
};

}  // namespace tducb::properties
