// Jobs whose own demand or ceiling is not the one that the auditor gave. Not a public interface.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tducb/properties/detail/bounded_sum.hpp"
#include "tducb/properties/detail/ledger_job.hpp"

namespace tducb::properties::detail {

/// What the auditor says was agreed, if it says.
struct AgreedTerms {
  std::optional<CompactNumber> demand;
  std::optional<CompactNumber> ceiling;
};

struct Conflict {
  struct Term {
    CompactNumber recorded;
    CompactNumber agreed;
  };

  std::string job;
  std::uint64_t line = 0;
  std::optional<Term> demand;  ///< Nothing if it is as agreed.
  std::optional<Term> ceiling;
  Rational excess;  ///< What was paid, less what the agreed terms would have paid.
};

struct Conflicts {
  void add(const LedgerJob& job, const AuditTerms& terms, const AgreedTerms& agreed);

  std::uint64_t jobs = 0;
  BoundedSum excess;
  std::vector<Conflict> first;  ///< Up to a hundred.

  // Of all jobs, in conflict or not.
  std::optional<CompactNumber> lowest_ceiling;
  CompactNumber highest_ceiling;
  std::string job_with_highest;
};

/// What the rule would have paid in all, under another demand or ceiling. A bid above that ceiling
/// takes no part.
Rational total_due(const CompactJob& job, const AuditTerms& terms, const Rational& demand,
                   const Rational& ceiling);

}  // namespace tducb::properties::detail
