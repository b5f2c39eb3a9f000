// The file of `tducb clear`.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tables/bid_rules.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::cli {

std::span<const Column> bid_columns();

struct Bids {
  std::vector<std::string> workers;
  std::vector<std::uint64_t> lines;
  CompactAuction auction;  ///< Without capacities, if they are to come from a history.
  bool has_means = false;  ///< Whether the capacities were worked out from mjct and mttf.
  std::vector<std::string> notes;
  Warnings warnings;
};

enum class CapacitySource : std::uint8_t { this_file, history };

/// `csv` must have been opened with bid_columns().
Bids read_bids(CsvReader& csv, const reference::Terms& terms, CapacitySource source);

/// Refuses a bid or capacity that the fast engine cannot take.
void require_fast_range(const CsvReader& csv, const Bids& bids);

}  // namespace tducb::cli
