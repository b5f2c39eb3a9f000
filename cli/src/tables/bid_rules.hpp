// What is refused in any file of bids, with the place of the cell at fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "tables/reader.hpp"
#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::cli {

using properties::detail::CompactAuction;

void require_not_negative(const CsvReader& csv, std::uint64_t line, std::size_t column,
                          const CompactNumber& value);

/// Here and below, `advice` is added to the cause.
void require_bid_in_range(const CsvReader& csv, std::uint64_t line, std::size_t column,
                          const CompactNumber& bid, const CompactAuction& auction,
                          std::string_view advice = {});

/// Refuses a worker that is there twice, naming both lines.
void require_distinct(const CsvReader& csv, std::size_t column,
                      std::span<const std::string> workers, std::span<const std::uint64_t> lines,
                      std::string_view advice = {});

inline constexpr std::size_t large_job = 100'000;

/// Refuses a row that a job with `workers` already has no room for. Once a job is large, it looks
/// ahead, so as to refuse before memory fills. `job_column` tells the jobs of a ledger apart.
void require_room(const CsvReader& csv, std::uint64_t line, std::size_t workers,
                  std::optional<std::size_t> job_column = std::nullopt);

/// Says why, if the exact outcome of a valid auction would pass the limits on its size.
std::optional<std::string> too_long_for_exact(const reference::Auction& auction);

}  // namespace tducb::cli
