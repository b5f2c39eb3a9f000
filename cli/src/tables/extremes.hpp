// The least and the greatest number of each column, by which a row named Min or Max is told from a
// person of that name.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace tducb::cli {

class Extremes {
 public:
  struct Range {
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
  };

  explicit Extremes(std::size_t columns) : ranges_(columns) {}

  void add(std::size_t column, double value) {
    Range& range = ranges_[column];
    range = {std::min(range.least, value), std::max(range.greatest, value)};
  }

  /// Over the rows of both.
  [[nodiscard]] Extremes with(Extremes other) const {
    for (std::size_t column = 0; column < ranges_.size(); ++column) {
      Range& range = other.ranges_[column];
      range = {std::min(range.least, ranges_[column].least),
               std::max(range.greatest, ranges_[column].greatest)};
    }
    return other;
  }

  [[nodiscard]] const Range& operator[](std::size_t column) const { return ranges_[column]; }

 private:
  std::vector<Range> ranges_;
};

}  // namespace tducb::cli
