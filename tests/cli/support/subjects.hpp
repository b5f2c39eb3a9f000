#pragma once

#include <string>

namespace tducb::testing {

/// The command that runs one of the subjects in subjects.py. They need no package, and without
/// looking for any (-S) Python starts a fifth sooner.
inline std::string subject(const std::string& mode) {
  return "python3 -S '" TDUCB_SOURCE_DIR "/tests/cli/subjects.py' " + mode;
}

}  // namespace tducb::testing
