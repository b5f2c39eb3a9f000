// The limits of docs/files.md. Those on one number are in tducb/reference/number.hpp.
#pragma once

#include <cstddef>

namespace tducb::cli {

inline constexpr std::size_t max_row_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_name_bytes = 1024;
inline constexpr std::size_t max_workers = 10'000'000;
inline constexpr std::size_t max_lines_above_header = 100;

/// A packed file may unpack to this much, and beyond that to so many times its own size.
inline constexpr std::size_t max_unpacked_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t max_unpacked_ratio = 250;
/// On a part of a workbook: one that is streamed, and one that is held in memory.
inline constexpr std::size_t max_sheet_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t max_workbook_part_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t max_merged_cells = 4'000'000;

/// On the common denominator of the bids and capacities that payments can reach.
inline constexpr std::size_t max_exact_digits = 10'000;
inline constexpr std::size_t max_exact_digits_per_job = 300'000'000;

}  // namespace tducb::cli
