#include "tducb/properties/detail/task_history.hpp"

#include <functional>
#include <stdexcept>
#include <utility>

#include "jobs/quick_learner.hpp"
#include "jobs/range_check.hpp"

namespace tducb::properties::detail {
namespace {

using reference::Indices;
using reference::WorkerId;

/// A learner that has done its learning.
class Learnt final : public reference::Learner {
 public:
  explicit Learnt(std::function<Indices(WorkerId, std::uint64_t)> indices)
      : indices_(std::move(indices)) {}

  void observe(WorkerId /*worker*/, const reference::Task& /*task*/) override {
    throw std::logic_error("tasks go to TaskHistory::learn()");
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    return indices_(worker, job);
  }

 private:
  std::function<Indices(WorkerId, std::uint64_t)> indices_;
};

}  // namespace

TaskHistory::TaskHistory(const reference::Terms& terms, reference::LearnerKind kind,
                         Arithmetic arithmetic)
    : terms_(terms),
      exact_(make_learner(kind, terms.settings)),
      ranges_(std::make_unique<RangeCheck>(terms.settings)) {
  if (arithmetic == Arithmetic::quick) {
    quick_ = std::make_unique<QuickLearner>(kind, terms.settings);
  }
}

TaskHistory::~TaskHistory() = default;

void TaskHistory::learn(const CompactJob& job, std::span<const CompactNumber> shares) {
  if (!terms_.schedule().learns_from(job.number)) {
    return;
  }
  const CompactNumber& demand = job.auction.demand;
  for (std::size_t bid = 0; bid < job.tasks.size(); ++bid) {
    const std::optional<CompactJob::Task>& task = job.tasks[bid];
    // Exports fill a loser's cells with zeros, which tell of no task.
    if (!task || shares[bid].sign() <= 0 ||
        (job.allocation[bid].sign() <= 0 && task->duration.is_zero())) {
      continue;
    }
    const WorkerId worker = job.workers[bid];
    if (quick_) {
      quick_->observe(worker, shares[bid], demand, *task);
    } else {
      exact_->observe(worker,
                      {shares[bid].exact() / demand.exact(), task->duration.exact(),
                       task->failed_at ? std::optional(task->failed_at->exact()) : std::nullopt});
    }
    ranges_->add(worker, shares[bid].roughly() / demand.roughly(), *task,
                 job.bare_failure(bid).value_or(false));
  }
}

Indices TaskHistory::indices(WorkerId worker, std::uint64_t job) {
  return quick_ ? quick_->indices(worker, job) : exact_->indices(worker, job);
}

std::optional<Interval> TaskHistory::capacity(WorkerId worker, std::uint64_t job) {
  return quick_ ? std::optional(quick_->capacity(worker, job)) : std::nullopt;
}

reference::ClearedJob TaskHistory::clear(std::uint64_t job, std::span<const reference::Bid> bids) {
  const reference::JobSettings& known = terms_.settings;
  const Learnt learnt([&](WorkerId worker, std::uint64_t number) {
    return is_too_slow(worker)
               ? Indices{known.mjct_min, known.mjct_max, known.mttf_min, known.mttf_max}
               : indices(worker, number);
  });
  return clear_job(terms_, learnt, job, bids);
}

bool TaskHistory::is_too_slow(WorkerId worker) const { return ranges_->is_too_slow(worker); }

std::vector<Contradiction> TaskHistory::contradictions() const { return ranges_->contradictions(); }

}  // namespace tducb::properties::detail
