#include "tables/merged_amounts.hpp"

#include <fmt/core.h>

#include <utility>

#include "text.hpp"

namespace tducb::cli {

bool MergedAmounts::follow(const CsvReader& csv, std::uint64_t top, Owner owner) {
  if (csv.text(column_).find_first_of("123456789") == std::string_view::npos) {
    return false;  // Nothing is nothing, however often it counts.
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

}  // namespace tducb::cli
