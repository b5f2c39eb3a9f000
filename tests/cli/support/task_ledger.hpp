// Ledgers whose shares and payments are right, and whose tasks turn out as a test says.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace tducb::testing {

/// Under these terms, every capacity is a half, whatever the tasks show.
inline const std::string fixed_halves =
    " --ceiling 100 --mjct-min 100 --mjct-max 100 --mttf-min 1e6 --mttf-max 1e6 ";

/// The cells of a winner's outcome.
using OutcomeCells = std::function<std::string(int job, const std::string& worker)>;

/// In each job, ann and bob take a half each, and cyd sets their price.
inline std::string task_ledger(int jobs, const OutcomeCells& outcome,
                               const std::string& columns = "duration,failed_at") {
  std::string ledger = "job,worker,bid,capacity,allocation,payment," + columns + '\n';
  const std::string blanks(std::ranges::count(columns, ','), ',');
  for (int job = 1; job <= jobs; ++job) {
    ledger += fmt::format("{},ann,10,0.5,0.5,25,{}\n", job, outcome(job, "ann"));
    ledger += fmt::format("{},bob,20,0.5,0.5,25,{}\n", job, outcome(job, "bob"));
    ledger += fmt::format("{},cyd,50,0.5,0,0,{}\n", job, blanks);
  }
  return ledger;
}

/// The warnings of one kind in a result.
inline std::vector<nlohmann::json> warnings_of(const nlohmann::json& result, const char* kind) {
  std::vector<nlohmann::json> found;
  for (const nlohmann::json& warning : result["warnings"]) {
    if (warning["kind"] == kind) {
      found.push_back(warning);
    }
  }
  return found;
}

}  // namespace tducb::testing
