// A file of a million two-decimal offers, about half of which win.
#pragma once

#include <string>
#include <vector>

namespace tducb::bench {

/// The file is temporary, and lasts as long as the object.
class OffersFile {
 public:
  OffersFile();
  OffersFile(const OffersFile&) = delete;
  OffersFile& operator=(const OffersFile&) = delete;
  ~OffersFile();

  /// The arguments with which tducb clears it, and prints every row.
  [[nodiscard]] std::vector<std::string> clear_arguments(const std::string& engine) const;

  /// Makes the last row repeat the name before it. tducb can refuse that only once it has read and
  /// checked every row.
  void repeat_a_name_at_the_end() const;

 private:
  std::string path_;
};

}  // namespace tducb::bench
