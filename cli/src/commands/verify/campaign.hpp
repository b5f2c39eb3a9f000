// The one result of `verify` and `merge`. Every format is a rendering of it.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "commands/verify/target.hpp"
#include "tducb/properties/verify.hpp"

namespace tducb::cli {

struct Campaign {
  std::string release;  ///< Of the tducb that searched. Another may make other cases of a seed.
  Target target;
  properties::Plan plan;
  std::optional<double> seconds;  ///< The time limit.
  properties::Report report;
  std::map<properties::Law, std::string> files;  ///< Where counterexamples were saved.
};

// In the order of the enumerators.
inline constexpr std::array<std::string_view, 3> quantities_names{"any", "whole", "unit"};
inline constexpr std::array<std::string_view, 2> prices_names{"any", "whole"};

inline constexpr std::uint64_t max_cases = 1'000'000'000'000'000;
inline constexpr std::uint64_t max_shards = 1'000'000;

inline Exit exit_status(properties::Verdict verdict) {
  if (verdict == properties::Verdict::pass) {
    return Exit::holds;
  }
  return verdict == properties::Verdict::violation ? Exit::violation : Exit::inconclusive;
}

}  // namespace tducb::cli
