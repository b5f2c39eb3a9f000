// Shares and payments add up, so a workbook's cell that is merged over several rows cannot simply
// count in each of them, as a name or a price does.
#pragma once

#include <set>

#include "tables/reader.hpp"

namespace tducb::cli {

/// Follows one column, row by row.
class MergedAmounts {
 public:
  explicit MergedAmounts(std::size_t column) : column_(column) {}

  /// Whether the present row's amount is one that an earlier row of this bidder, in this job, has
  /// already given. A trader's two sides are two bidders.
  bool repeats(const CsvReader& csv, std::string_view job, std::string_view bidder,
               std::string_view side = {}) {
    const std::uint64_t top = csv.traits(column_).merged_from;
    return top != 0 && follow(csv, top, {std::string(job), std::string(bidder), std::string(side)});
  }

  /// Of a cell that covers several bidders or jobs, or a row that --where leaves out.
  [[nodiscard]] Warnings warnings(const CsvReader& csv) const;

 private:
  using Owner = std::array<std::string, 3>;

  bool follow(const CsvReader& csv, std::uint64_t top, Owner owner);

  std::size_t column_;
  std::uint64_t top_ = 0;
  std::set<Owner> owners_;  // Of the rows that the cell from `top_` has covered so far.
  Warnings warnings_;
};

}  // namespace tducb::cli
