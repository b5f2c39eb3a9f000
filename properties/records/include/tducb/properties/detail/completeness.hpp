// Signs that a ledger lacks jobs, or holds one twice. Not a public interface.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "tducb/properties/detail/ledger_job.hpp"

namespace tducb::properties::detail {

/// For jobs whose names end in a counter, in any order: 17, "job-17" or "2024-0017". A counter may
/// start again under each year. Dates are no counters, since they have gaps by nature.
class MissingJobs {
 public:
  struct Gaps {
    std::string least;  ///< Numbers, or whole names where those hold a year too.
    std::string greatest;
    std::uint64_t lacking = 0;
    /// The job after the first gap, and its line. Nothing unless the numbers only rise.
    std::optional<std::string> next_job;
    std::uint64_t next_line = 0;
  };

  void add(const LedgerJob& job);

  /// One for each counter that skips.
  [[nodiscard]] std::vector<Gaps> gaps() const;

 private:
  struct Counter {
    std::uint64_t jobs = 0;
    std::uint64_t least = 0;
    std::uint64_t greatest = 0;
    Gaps named;

    void add(std::uint64_t number, const LedgerJob& job);
  };

  /// One way to read the names, which holds until a name does not fit it.
  struct Reading {
    bool holds = true;
    std::map<std::string, Counter, std::less<>> counters;  // By what stands before the counter.

    void add(std::string_view prefix, std::string_view digits, const LedgerJob& job);
  };

  std::optional<std::string> letters_;  // Of a name, without its digits. All must have the same.
  bool all_are_dates_ = true;
  Reading after_year_;
  Reading plain_;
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
