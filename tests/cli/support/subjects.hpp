#pragma once

#include <string>

namespace tducb::testing {

/// The command that runs one of the subjects in subjects.py.
inline std::string subject(const std::string& mode) {
  return "python3 '" TDUCB_SOURCE_DIR "/tests/cli/subjects.py' " + mode;
}

}  // namespace tducb::testing
