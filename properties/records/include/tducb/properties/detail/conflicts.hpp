// Jobs whose own demand or ceiling is not the one that the auditor gave.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ledger/reader.hpp"

namespace tducb::cli {

class Conflicts {
 public:
  Conflicts(properties::AuditTerms terms, const LedgerSettings& settings);

  void add(const LedgerJob& job);

  /// One for each of the first jobs, and if there are several, one for all together.
  [[nodiscard]] Warnings warnings() const;

  /// If no ceiling was given, and the records have more than one.
  [[nodiscard]] std::optional<std::string> range_of_ceilings() const;

 private:
  properties::AuditTerms terms_;
  std::optional<CompactNumber> demand_;
  std::optional<CompactNumber> ceiling_;
  std::uint64_t jobs_ = 0;
  reference::Rational moved_;
  bool is_rounded_ = false;
  Warnings first_;
  std::optional<CompactNumber> lowest_ceiling_;
  CompactNumber highest_ceiling_;
  std::string job_with_highest_;
};

/// Fractions with ever new denominators would make each addition slower than the last. So a sum
/// that grows too long is rounded to 30 places, and `rounded` is set.
void add_to(reference::Rational& sum, const reference::Rational& amount, bool& rounded);

}  // namespace tducb::cli
