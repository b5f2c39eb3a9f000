// Columns that a file of bids has and `clear` does not read, but that would change the job.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "commands/clear/bids.hpp"

namespace tducb::cli {

class IgnoredColumns {
 public:
  /// `csv` must outlive it. If it lacks `worker_column`, the rows are numbered.
  IgnoredColumns(const CsvReader& csv, std::size_t worker_column, const CompactAuction& terms);

  /// Looks at the current row.
  void watch();

  /// Adds to the notes and warnings, once all rows were seen.
  void report(Bids& bids) const;

 private:
  /// A column that should hold one value throughout.
  struct Constant {
    std::size_t field;
    std::string option;  // That sets the value. Empty for a column that tells auctions apart.
    std::optional<CompactNumber> given;
    std::optional<std::string> first;
    std::string other;
    std::uint64_t other_line = 0;

    void see(std::string_view cell, std::uint64_t line);
  };

  void find_names();

  const CsvReader& csv_;
  std::vector<Constant> constants_;
  bool seeks_names_;
  std::optional<std::size_t> name_field_;
  bool name_is_guessed_ = false;
  std::vector<std::string> names_;
};

}  // namespace tducb::cli
