// The limits of docs/files.md. Those on one number are in tducb/reference/number.hpp.
#pragma once

#include <cstddef>

namespace tducb::cli {

inline constexpr std::size_t max_row_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_name_bytes = 1024;
inline constexpr std::size_t max_workers = 10'000'000;
inline constexpr std::size_t max_lines_above_header = 100;

/// On the common denominator of the bids and capacities that payments can reach.
inline constexpr std::size_t max_exact_digits = 10'000;
inline constexpr std::size_t max_exact_digits_per_job = 300'000'000;

}  // namespace tducb::cli
