// What to tell the owner of a log in which no known column says how long a task took.
#pragma once

#include <string>

#include "tables/reader.hpp"

namespace tducb::cli {

/// The options that would read its times. Goes by the headings and the next rows, which it reads.
std::string advice_on_times(CsvReader& csv);

}  // namespace tducb::cli
