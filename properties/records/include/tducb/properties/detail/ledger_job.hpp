// A job with its names and its place in a file. Not a public interface.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::properties::detail {

struct LedgerJob {
  std::string name;
  std::vector<std::string> workers;
  std::vector<std::uint64_t> lines;
  std::vector<std::uint64_t> timings;  ///< A hash of each task's times as written, or 0.
  CompactJob record;
  /// Where the job states these; 0 if it does not.
  std::uint64_t demand_line = 0;
  std::uint64_t ceiling_line = 0;
};

}  // namespace tducb::properties::detail
