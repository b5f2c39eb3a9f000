// Checks the records of past jobs against a rule. docs/auditing.md explains what is accepted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "tducb/properties/laws.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::properties {

namespace detail {
class JobAuditor;
}

/// How far a recorded number may be from the true one. Every bound is inclusive.
/// Shares and payments are also allowed floating_point_noise(), unless their bound is given as 0.
struct RecordTolerance {
  std::optional<Rational> payment;
  std::optional<Rational> share;
  Rational capacity;
  Rational bid;         ///< Per unit, so it allows a payment that much for each unit of its share.
  Rational unit_price;  ///< The same, for payments that were recorded as rounded prices per unit.
};

/// 10^-13: of the demand for a share, and of ceiling times demand for a payment.
const Rational& floating_point_noise();

/// Each job of delay costs the time and the memory of one more learner.
inline constexpr std::uint64_t max_outcome_delay = 100;

struct AuditTerms {
  reference::Rule rule = reference::Rule::td_ucb;
  RecordTolerance tolerance;
  std::optional<std::uint64_t> tasks;  ///< If set, capacities count in multiples of demand/tasks.
  /// If set, no capacity may exceed what `learner` allows under these settings.
  std::optional<reference::JobSettings> settings;
  reference::LearnerKind learner = reference::LearnerKind::robust_ucb;
  std::uint64_t explore_first = 0;  ///< As in reference::Terms.
  /// When a job was cleared, the outcomes of up to so many jobs before it may not have been known.
  std::uint64_t outcome_delay = 0;

  [[nodiscard]] reference::Schedule schedule() const { return {rule, explore_first}; }
};

/// Every vector has one entry for each bid.
struct RecordedJob {
  struct Task {
    Rational duration;
    std::optional<Rational> failed_at;
  };

  std::uint64_t number = 1;
  Auction auction;
  Outcome outcome;
  std::vector<reference::WorkerId> workers;  ///< Needed for td-ucb-separated, and with `settings`.
  std::vector<std::optional<Task>> tasks;    ///< Needed with `settings`. Empty where not observed.
};

struct Finding {
  enum class Field { allocation, total_allocation, payment, capacity };

  Law law;
  Field field;
  std::optional<std::size_t> bid;  ///< The place of the bid in its job. None for a total.
  Rational recorded;
  Rational expected;  ///< The nearest value that the law allows, before any tolerance.
};

/// How well the records fit a rule other than the one audited.
struct RuleFit {
  reference::Rule rule;
  bool every_job = true;
  std::uint64_t faulty_jobs = 0;  ///< Jobs with a finding that this rule would explain.
};

struct AuditSummary {
  std::uint64_t jobs = 0;
  std::uint64_t faulty_jobs = 0;
  std::uint64_t exploration_jobs = 0;
  std::uint64_t shortfall_jobs = 0;
  std::uint64_t capacities_below_allowed = 0;  ///< Safe, so no finding; but they steer work.
  Rational largest_budget;                     ///< Of ceiling times demand.
  std::vector<RuleFit> other_rules;

  /// Inconclusive if there was no job.
  [[nodiscard]] Verdict verdict() const;
};

/// Memory follows the largest job and the learner, and not the number of jobs.
class Auditor {
 public:
  /// Throws reference::InvalidInput on a negative tolerance, settings that are not valid, or
  /// `explore_first` under a rule that does not explore.
  explicit Auditor(AuditTerms terms);
  Auditor(Auditor&& other) noexcept;
  Auditor& operator=(Auditor&& other) noexcept;
  ~Auditor();

  /// Takes the jobs in the order in which they ran. Equal bids may have been ranked in any way.
  /// Findings come in the order of the bids, and a total's last. Throws reference::InvalidInput,
  /// and changes nothing, if the auction or a task is not valid or a vector has the wrong length.
  std::vector<Finding> check(const RecordedJob& job);

  [[nodiscard]] const AuditSummary& summary() const;

 private:
  std::unique_ptr<detail::JobAuditor> jobs_;
};

}  // namespace tducb::properties
