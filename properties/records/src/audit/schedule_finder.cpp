#include "tducb/properties/detail/schedule_finder.hpp"

#include "tducb/reference/exploration.hpp"

namespace tducb::properties::detail {
namespace {

AuditTerms with_schedule(AuditTerms terms, reference::Rule rule, std::uint64_t explore_first) {
  terms.rule = rule;
  terms.explore_first = explore_first;
  terms.settings.reset();
  return terms;
}

}  // namespace

ScheduleFinder::ScheduleFinder(const AuditTerms& terms, Arithmetic arithmetic)
    : given_(terms.explore_first),
      competing_(with_schedule(terms, reference::Rule::td_ucb, 0), arithmetic),
      usual_(with_schedule(terms, reference::Rule::td_ucb_separated, 0), arithmetic),
      early_(with_schedule(terms, reference::Rule::td_ucb_separated, reference::job_limit),
             arithmetic) {}

void ScheduleFinder::add(const CompactJob& job) {
  const auto fails = [&](JobAuditor& auditor) { return auditor.check(job).empty() ? 0 : 1; };
  const auto step = [&](std::uint64_t value, int change) {
    if (change != 0) {
      steps_[value] += change;
    }
  };
  const int as_competing = fails(competing_);
  if (usual_.terms().schedule().explores(job.number)) {
    // The usual exploration number e is skipped by every value from e on.
    step(reference::explorations_among(job.number), as_competing - fails(usual_));
  }
  // Auditing an exploration is slow, and a job that competes is no reason to raise the value.
  if (as_competing != 0 || job.number <= given_) {
    step(job.number, fails(early_) - as_competing);
  }
}

std::optional<std::uint64_t> ScheduleFinder::better_value() const {
  // Each count is of the jobs with findings, less those under the value 0.
  std::int64_t count = 0;
  std::int64_t under_given = 0;
  std::int64_t fewest = 0;
  std::uint64_t best = 0;
  for (const auto& [value, change] : steps_) {
    count += change;
    under_given = value <= given_ ? count : under_given;
    if (count < fewest) {
      fewest = count;
      best = value;
    }
  }
  return fewest < under_given ? std::optional(best) : std::nullopt;
}

}  // namespace tducb::properties::detail
