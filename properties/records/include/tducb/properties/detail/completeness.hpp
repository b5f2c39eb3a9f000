// Signs that a ledger lacks jobs, or holds one twice. Not a public interface.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "tducb/properties/detail/ledger_job.hpp"

namespace tducb::properties::detail {

/// For jobs named 1, 2, 3 or "job-1", "job-2", "job-3", in any order.
class MissingJobs {
 public:
  struct Gaps {
    std::uint64_t least = 0;
    std::uint64_t greatest = 0;
    std::uint64_t lacking = 0;
    /// The job after the first gap, and its line. Nothing unless the numbers only rise.
    std::optional<std::string> next_job;
    std::uint64_t next_line = 0;
  };

  void add(const LedgerJob& job);
  [[nodiscard]] std::optional<Gaps> gaps() const;

 private:
  bool is_numbered_ = true;
  std::string prefix_;
  std::uint64_t jobs_ = 0;
  Gaps seen_;
};

/// Standing offers make equal jobs every day, and so do a few workers with round bids. So a repeat
/// counts only if the ledger's other jobs show that chance would hardly have made one.
class RepeatedJobs {
 public:
  struct Repeat {
    std::string job;
    std::string original;
    std::uint64_t line;
    std::size_t rows;
    std::size_t timed_rows;
  };

  struct Repeats {
    std::vector<Repeat> suspect;  ///< Among the first hundred.
    std::uint64_t all = 0;
    bool has_more = false;  ///< Whether there were more than were looked into.
  };

  void add(const LedgerJob& job);
  [[nodiscard]] Repeats repeats() const;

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

  /// The names of recent jobs, by a hash of their rows. The older half is dropped in turn.
  std::array<std::unordered_map<std::uint64_t, std::string>, 2> recent_;
  Sameness bids_;
  Sameness timings_;
  std::uint64_t jobs_ = 0;
  std::uint64_t repeats_ = 0;
  std::vector<Repeat> first_;
};

}  // namespace tducb::properties::detail
