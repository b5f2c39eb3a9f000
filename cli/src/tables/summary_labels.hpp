// The words with which spreadsheets label rows that only sum up others.
#pragma once

#include <cstdint>
#include <string_view>

namespace tducb::cli {

enum class Label : std::uint8_t {
  none,
  doubtful,   ///< "Max" and "Min", which are also people's names.
  statistic,  ///< "Average", "Count", "North Total".
  total,
};

Label label_of(std::string_view cell);

}  // namespace tducb::cli
