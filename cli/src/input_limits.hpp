// The limits of docs/files.md. Those on one number are in tducb/reference/number.hpp.
#pragma once

#include <cstddef>

namespace tducb::cli {

inline constexpr std::size_t max_row_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_name_bytes = 1024;
inline constexpr std::size_t max_workers = 10'000'000;
inline constexpr std::size_t max_lines_above_header = 100;

}  // namespace tducb::cli
