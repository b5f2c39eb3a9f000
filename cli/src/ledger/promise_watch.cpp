#include "ledger/promise_watch.hpp"

#include <fmt/core.h>

#include <map>

#include "text.hpp"

namespace tducb::cli {
namespace {

using JobNames = std::map<std::uint64_t, std::string>;

/// Of the jobs that the report's warnings mention.
JobNames names_in(const PromiseReport& report, const RecordFile& unusual_names) {
  JobNames names;
  const auto want = [&](std::uint64_t job) { names[job] = std::to_string(job); };
  for (const fast::Alarm& alarm : report.alarms) {
    want(alarm.first_job);
    want(alarm.last_job);
  }
  for (const properties::detail::Backlog& backlog : report.backlogs) {
    want(backlog.first_job);
  }
  if (report.unjudged) {
    want(report.unjudged->first_job);
  }
  RecordFile::Cursor cursor = unusual_names.all();
  for (std::optional<std::string_view> record; !names.empty() && (record = cursor.next());) {
    const std::size_t space = record->find(' ');
    if (const auto found = names.find(std::stoull(std::string(record->substr(0, space))));
        found != names.end()) {
      found->second = record->substr(space + 1);
    }
  }
  return names;
}

std::string whose_tasks(std::uint64_t tasks, const std::optional<std::string>& worker) {
  return fmt::format("the {} of {}", counted(tasks, "task"),
                     worker ? in_quotes(*worker) : "all workers");
}

std::string what_broke(const fast::Alarm& alarm, const std::string& tasks) {
  const std::string bound = readable(alarm.promised);
  switch (alarm.promise) {
    case fast::Promise::failure_rate:
      return fmt::format("{} of {} failed, against --epsilon {}", percentage(alarm.observed), tasks,
                         bound);
    case fast::Promise::mean_duration:
      return fmt::format("{} took {} on average, against --deadline {}", tasks,
                         roughly(alarm.observed), bound);
    case fast::Promise::late_rate:
      return fmt::format("{} of {} were late, against --late-probability {}",
                         percentage(alarm.observed), tasks, bound);
  }
  throw fast::InvalidInput("no such promise");
}

}  // namespace

std::string percentage(double rate) { return roughly(100 * rate, 3) + '%'; }

PromiseWatch::PromiseWatch(LedgerReader& ledger) : ledger_(ledger) {
  if (ledger.settings().with_tasks && has_outcomes(ledger.csv())) {
    tally_.emplace(ledger.settings().promised, has_failures(ledger.csv()));
  }
}

void PromiseWatch::add(const LedgerJob& job) {
  if (!tally_) {
    return;
  }
  tally_->add(job.record);
  const fast::Promised& promised = ledger_.settings().promised;
  if (const std::string position = std::to_string(++jobs_);
      (promised.deadline || promised.epsilon) && job.name != position) {
    names_.add(position + ' ' + job.name);
  }
}

std::optional<PromiseReport> PromiseWatch::report() const {
  return tally_ ? std::optional(tally_->report()) : std::nullopt;
}

Warnings PromiseWatch::warnings() const {
  Warnings warnings;
  const PromiseReport found = report().value_or(PromiseReport{});
  const JobNames jobs = names_in(found, names_);
  const auto warn = [&](std::string_view kind, std::optional<reference::WorkerId> worker,
                        std::uint64_t job) -> Warning& {
    Warning& warning = warnings.emplace_back();
    warning.kind = kind;
    warning.job = jobs.at(job);
    warning.worker = worker ? std::optional(ledger_.roster().name(*worker)) : std::nullopt;
    return warning;
  };
  for (const fast::Alarm& alarm : found.alarms) {
    Warning& warning =
        warn(alarm.promise == fast::Promise::failure_rate ? "failure-rate" : "late-tasks",
             alarm.worker, alarm.first_job);
    warning.message = fmt::format("from job {} to job {}, {}; chance does not explain that",
                                  in_quotes(*warning.job), in_quotes(jobs.at(alarm.last_job)),
                                  what_broke(alarm, whose_tasks(alarm.tasks, warning.worker)));
  }
  for (const auto& [worker, tasks, first_job] : found.backlogs) {
    Warning& warning = warn("unfinished-tasks", worker, first_job);
    const std::uint64_t all = (worker ? found.workers[*worker] : found.crew).tasks;
    warning.message = fmt::format(
        "from job {} on, {} of {} ({}) have no outcome, not counting the last {}; they may hide "
        "late or failed tasks",
        in_quotes(*warning.job), grouped(tasks), whose_tasks(all, warning.worker),
        percentage(static_cast<double>(tasks) / static_cast<double>(all)),
        counted(found.recent_jobs, "job"));
  }
  if (found.unjudged) {
    Warning& warning = warn("unfinished-tasks", std::nullopt, found.unjudged->first_job);
    warning.message = fmt::format(
        "from job {} on, {} of {} have a duration but do not say whether they failed, not counting "
        "the last {}; they may hide failures, and a learner takes them for successes",
        in_quotes(*warning.job), grouped(found.unjudged->tasks),
        whose_tasks(found.crew.tasks, std::nullopt), counted(found.recent_jobs, "job"));
  }
  return warnings;
}

}  // namespace tducb::cli
