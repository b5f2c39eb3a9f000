// The usual ways in which honest records come to look wrong. Not a public interface.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "tducb/properties/detail/ledger_job.hpp"

namespace tducb::properties::detail {

/// Rounding errs both ways, so this many wrong payments that all run one way speak against it.
inline constexpr std::uint64_t fewest_to_run_one_way = 5;

struct InnocentCause {
  enum class Kind {
    rounding,  ///< By `tolerance`, where that differs from the audit's. Any `value` is the
               ///< payments' step.
    per_unit_payments,
    winners_only,
    other_demand,  ///< Which is `value`, as are the ceiling and the number of tasks below.
    other_ceiling,
    own_demands,  ///< Each job had its own: as much as it traded.
    whole_tasks,
    payments_scaled,  ///< The column is `value` times what it should be: in cents, or negative.
    shares_scaled,    ///< Likewise: in percent, or as parts of the demand.
    other_schedule,   ///< `value` is Terms::explore_first. ScheduleFinder finds this one.
    late_outcomes,    ///< `value` is AuditTerms::outcome_delay. JobAuditor finds this one.
  };

  Kind kind;
  RecordTolerance tolerance;
  Rational value;
  std::uint64_t jobs_tried = 0;
};

/// Where the column holds prices per unit, its tolerance is one for each unit.
inline void count_per_unit(RecordTolerance& tolerance) {
  if (tolerance.payment > 0) {
    tolerance.unit_price = *std::exchange(tolerance.payment, std::nullopt);
  }
}

/// Keeps a few of the jobs with findings, spread over the ledger, and audits them again under each
/// cause. A cause fits only if it leaves no finding in any of them.
class CauseFinder {
 public:
  CauseFinder(AuditTerms terms, bool demand_is_agreed);

  void add(const LedgerJob& named, const std::vector<Finding>& findings);

  [[nodiscard]] bool saw_a_loser() const { return saw_a_loser_; }

  /// A demand or ceiling that the records state is not doubted.
  [[nodiscard]] std::optional<InnocentCause> cause() const;

 private:
  AuditTerms terms_;
  bool demand_is_agreed_;
  std::vector<CompactJob> sample_;
  std::size_t sampled_rows_ = 0;
  std::uint64_t jobs_ = 0;
  std::uint64_t faulty_jobs_ = 0;
  std::uint64_t overpayments_ = 0;
  std::uint64_t underpayments_ = 0;
  std::uint64_t stride_ = 1;
  bool demand_is_recorded_ = false;
  bool ceiling_is_recorded_ = false;
  bool saw_a_loser_ = false;
  bool saw_a_fee_ = false;  // A payment on a row with no share.
  bool only_underpaid_ = true;
  bool some_above_bid_ = false;
};

}  // namespace tducb::properties::detail
