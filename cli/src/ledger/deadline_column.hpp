// A column of deadlines, which a ledger may have and nothing reads.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "tables/reader.hpp"

namespace tducb::cli {

class DeadlineColumn {
 public:
  /// A column that holds only the `promised` deadline says nothing new.
  DeadlineColumn(const CsvReader& csv, std::optional<double> promised);

  /// Looks at the current row.
  void watch(const CsvReader& csv) {
    if (field_ && csv.field(*field_) != last_cell_) {
      compare(csv);
    }
  }

  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  void compare(const CsvReader& csv);

  std::optional<double> promised_;
  std::optional<std::size_t> field_;  // Nothing once it has warned.
  std::string last_cell_;
  Warnings warnings_;
};

}  // namespace tducb::cli
