#include "tables/merged_amounts.hpp"

#include <fmt/core.h>

#include <utility>

#include "text.hpp"

namespace tducb::cli {

bool MergedAmounts::follow(const CsvReader& csv, std::uint64_t top, Owner owner) {
  if (is_nothing(csv.text(column_))) {
    return false;
  }
  if (std::exchange(top_, top) != top) {
    owners_.clear();
  }
  const bool is_named = !owner[1].empty();
  if (!owners_.empty() && is_named && owners_.contains(owner)) {
    return true;
  }
  if (!owners_.empty() && warnings_.empty()) {
    warnings_.push_back(
        {.kind = "merged-amount",
         .message = fmt::format("{}:{}: in the column {}, {} is merged over several bidders or "
                                "jobs, and counts in full for each; if it is their total, give "
                                "each its own cell",
                                csv.file_name(), csv.line(),
                                csv.header().quoted(*csv.header().fields[column_]),
                                in_quotes(csv.text(column_))),
         .line = csv.line()});
  }
  owners_.insert(std::move(owner));
  return false;
}

Warnings MergedAmounts::warnings(const CsvReader& csv) const {
  Warnings warnings = warnings_;
  if (const std::uint64_t line = csv.line_split_by_filter(column_); top_ != 0 && line != 0) {
    warnings.push_back(
        {.kind = "merged-amount",
         .message =
             fmt::format("{}:{}: in the column {}, a cell is merged over rows of which "
                         "--where keeps only some, and counts in full for those; if it is "
                         "the total of all, give each its own cell",
                         csv.file_name(), line, csv.header().quoted(*csv.header().fields[column_])),
         .line = line});
  }
  return warnings;
}

}  // namespace tducb::cli
