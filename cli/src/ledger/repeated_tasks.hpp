// Crowd platforms time a page of items, and their logs repeat its times on the row of each item.
#pragma once

#include "tables/reader.hpp"

namespace tducb::cli {

/// Notices rows with the same worker, start and end. Taken as so many tasks, they would make the
/// learner surer than it has reason to be.
class RepeatedTasks {
 public:
  /// Takes each row that tells of a finished task.
  void watch(const CsvReader& csv);

  [[nodiscard]] Warnings warnings(const CsvReader& csv) const;

 private:
  struct Seen {
    std::size_t hash = 0;
    std::uint64_t line = 0;
  };

  /// A row takes the place of any other with its remainder, so memory has a bound. In a long file
  /// a few repeats that lie far apart go uncounted.
  static constexpr std::size_t places = 65'521;

  std::vector<Seen> seen_;
  std::string key_;
  std::uint64_t repeats_ = 0;
  std::string first_worker_;
  std::uint64_t first_line_ = 0;
  std::uint64_t first_repeat_ = 0;
};

}  // namespace tducb::cli
