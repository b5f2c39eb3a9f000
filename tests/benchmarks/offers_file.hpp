// A file of a million two-decimal offers, about half of which win.
#pragma once

#include <string>
#include <vector>

#include "scratch_file.hpp"

namespace tducb::bench {

class OffersFile : public ScratchFile {
 public:
  OffersFile();

  /// The arguments with which tducb clears it, and prints every row.
  [[nodiscard]] std::vector<std::string> clear_arguments(const std::string& engine) const;
};

}  // namespace tducb::bench
