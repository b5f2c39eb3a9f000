// What is refused in any file of bids, with the place of the cell at fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "tables/reader.hpp"
#include "tducb/reference/auction.hpp"

namespace tducb::cli {

void require_not_negative(const CsvReader& csv, std::uint64_t line, std::size_t column,
                          const reference::Rational& value);

void require_bid_in_range(const CsvReader& csv, std::uint64_t line, std::size_t column,
                          const reference::Rational& bid, const reference::Auction& auction);

/// Refuses a worker that is there twice, naming both lines.
void require_distinct(const CsvReader& csv, std::size_t column,
                      std::span<const std::string> workers, std::span<const std::uint64_t> lines);

/// Refuses a row that a job with `workers` already has no room for.
void require_room(const CsvReader& csv, std::uint64_t line, std::size_t workers);

/// Says why, if the exact outcome of a valid auction would pass the limits on its size.
std::optional<std::string> too_long_for_exact(const reference::Auction& auction);

}  // namespace tducb::cli
