#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::properties::detail {

CompactAuction compact(const Auction& auction) {
  return {CompactNumber(auction.demand), CompactNumber(auction.floor),
          CompactNumber(auction.ceiling), compact(auction.bids), compact(auction.capacities)};
}

Auction exact(const CompactAuction& auction) {
  return {auction.demand.exact(), auction.floor.exact(), auction.ceiling.exact(),
          exact(auction.bids), exact(auction.capacities)};
}

CompactJob compact(const RecordedJob& job) {
  CompactJob result{job.number, compact(job.auction), compact(job.outcome.allocation),
                    compact(job.outcome.payments), job.workers};
  for (const std::optional<RecordedJob::Task>& task : job.tasks) {
    std::optional<CompactJob::Task>& copy = result.tasks.emplace_back();
    if (task) {
      copy = {CompactNumber(task->duration), std::optional<CompactNumber>(task->failed_at)};
    }
  }
  return result;
}

RecordedJob exact(const CompactJob& job) {
  RecordedJob result{
      job.number, exact(job.auction), {exact(job.allocation), exact(job.payments)}, job.workers};
  for (const std::optional<CompactJob::Task>& task : job.tasks) {
    std::optional<RecordedJob::Task>& copy = result.tasks.emplace_back();
    if (task) {
      copy = {task->duration.exact(),
              task->failed_at ? std::optional(task->failed_at->exact()) : std::nullopt};
    }
  }
  return result;
}

}  // namespace tducb::properties::detail
