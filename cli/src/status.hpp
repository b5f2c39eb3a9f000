// How a command ends.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace tducb::cli {

enum class Exit : std::uint8_t {
  holds = 0,
  violation = 1,  ///< A law is violated, or the job cannot be covered.
  bad_input = 2,
  inconclusive = 3,
};

/// Ends the command with a message on standard error. The message gives the place, then the cause.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message, Exit status = Exit::bad_input)
      : std::runtime_error(message), status_(status) {}

  [[nodiscard]] Exit status() const { return status_; }

 private:
  Exit status_;
};

}  // namespace tducb::cli
