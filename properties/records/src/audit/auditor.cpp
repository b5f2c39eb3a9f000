#include <utility>

#include "tducb/properties/audit.hpp"
#include "tducb/properties/detail/job_auditor.hpp"
#include "tducb/reference/mechanism.hpp"

namespace tducb::properties {
namespace {

using reference::InvalidInput;
using reference::Rule;

void require_valid(const RecordedJob& job, const AuditTerms& terms) {
  validate(job.auction);
  const std::size_t bids = job.auction.bids.size();
  const bool needs_workers = terms.settings || terms.rule == Rule::td_ucb_separated;
  if (job.outcome.allocation.size() != bids || job.outcome.payments.size() != bids ||
      (needs_workers && job.workers.size() != bids) ||
      (terms.settings && job.tasks.size() != bids)) {
    throw InvalidInput("a recorded job needs one entry for each bid in each of its vectors");
  }
  if (job.number == 0 || job.number >= reference::job_limit) {
    throw InvalidInput("a job's number must be from 1 to 2^62 - 1");
  }
  for (const std::optional<RecordedJob::Task>& task : job.tasks) {
    if (task) {
      validate(reference::Task{1, task->duration, task->failed_at});
    }
  }
}

}  // namespace

const Rational& floating_point_noise() {
  static const Rational noise = reference::fraction(1, 10'000'000'000'000);
  return noise;
}

Verdict AuditSummary::verdict() const {
  if (jobs == 0) {
    return Verdict::inconclusive;
  }
  return faulty_jobs == 0 ? Verdict::pass : Verdict::violation;
}

Auditor::Auditor(AuditTerms terms)
    : jobs_(std::make_unique<detail::JobAuditor>(std::move(terms), detail::Arithmetic::exact)) {}

Auditor::Auditor(Auditor&& other) noexcept = default;
Auditor& Auditor::operator=(Auditor&& other) noexcept = default;
Auditor::~Auditor() = default;

std::vector<Finding> Auditor::check(const RecordedJob& job) {
  require_valid(job, jobs_->terms());
  return jobs_->check(detail::compact(job));
}

const AuditSummary& Auditor::summary() const { return jobs_->summary(); }

}  // namespace tducb::properties
