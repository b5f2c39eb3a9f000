// Signs that a ledger lacks jobs, or holds one twice.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "ledger/reader.hpp"

namespace tducb::cli {

/// For jobs named 1, 2, 3 or "job-1", "job-2", "job-3", in any order.
class MissingJobs {
 public:
  void add(const LedgerJob& job);
  [[nodiscard]] Warnings warnings() const;

 private:
  bool is_numbered_ = true;
  std::string prefix_;
  std::uint64_t jobs_ = 0;
  std::uint64_t least_ = 0;
  std::uint64_t greatest_ = 0;
  std::string first_gap_;  // While the numbers only rise.
  std::optional<std::string> job_after_gap_;
};

/// Standing offers make equal jobs every day, and so do a few workers with round bids. So a repeat
/// counts only if the ledger's other jobs show that chance would hardly have made one.
class RepeatedJobs {
 public:
  void add(const LedgerJob& job);
  [[nodiscard]] Warnings warnings() const;

 private:
  /// How often a worker's cell is what it was in that worker's last job.
  struct Sameness {
    std::vector<std::uint64_t> last;  // By worker; 0 before its first.
    std::uint64_t same = 0;
    std::uint64_t compared = 0;

    void add(reference::WorkerId worker, std::uint64_t hash);
    /// That so many cells all match.
    [[nodiscard]] double chance(std::size_t cells) const;
  };

  struct Repeat {
    std::string job;
    std::string original;
    std::uint64_t line;
    std::size_t rows;
    std::size_t timed_rows;
  };

  /// The names of recent jobs, by a hash of their rows. The older half is dropped in turn.
  std::array<std::unordered_map<std::uint64_t, std::string>, 2> recent_;
  Sameness bids_;
  Sameness timings_;
  std::uint64_t jobs_ = 0;
  std::uint64_t repeats_ = 0;
  std::vector<Repeat> first_;
};

}  // namespace tducb::cli
