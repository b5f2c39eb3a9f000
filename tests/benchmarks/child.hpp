// Work done in a process of its own, so that its time and memory are its alone.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace tducb::bench {

struct Usage {
  double wall_seconds = 0;
  double processor_seconds = 0;  ///< With the children that it waited for.
  double own_seconds = 0;        ///< Processor time without them.
  double peak_megabytes = 0;     ///< Resident, and never less than the parent had at the start.
  std::string output;            ///< Standard output and standard error together.
};

/// Throws std::runtime_error if `work` does not return.
Usage run_in_child(const std::function<void()>& work);

enum class Output { kept, discarded };

/// The first argument is its path. Throws std::runtime_error unless it exits with `status`.
Usage run_program(std::vector<std::string> arguments, Output output, int status = 0);

/// The same for the tducb command.
Usage run_tducb(std::vector<std::string> arguments, Output output, int status = 0);

}  // namespace tducb::bench
