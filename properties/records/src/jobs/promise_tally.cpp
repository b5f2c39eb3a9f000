#include "tducb/properties/detail/promise_tally.hpp"

#include <algorithm>

namespace tducb::properties::detail {
namespace {

using Standing = PromiseReport::Standing;

constexpr std::size_t most_periods = 100;

/// The last tenth of a ledger's jobs may still be running, within these limits.
constexpr std::uint64_t fewest_recent_jobs = 10;
constexpr std::uint64_t most_recent_jobs = 100;

constexpr std::uint64_t least_backlog = 5;

/// However lax the bound on failures, the missing tasks may be the slowest.
constexpr double most_missing = 0.1;

/// So many outcomes are missing that they alone could break a promise.
bool is_too_many(std::uint64_t missing, std::uint64_t tasks, const fast::Promised& promised) {
  const double part =
      std::min(most_missing, promised.epsilon.value_or(fast::Constraints().epsilon));
  return missing >= least_backlog &&
         static_cast<double>(missing) > part * static_cast<double>(tasks);
}

std::optional<double> quotient(bool is_known, double sum, std::uint64_t count) {
  return is_known && count > 0 ? std::optional(sum / static_cast<double>(count)) : std::nullopt;
}

Standing standing_of(const PromiseReport& report, bool on_failures, bool looks_kept) {
  const auto breaks_it = [&](const fast::Alarm& alarm) {
    return (alarm.promise == fast::Promise::failure_rate) == on_failures;
  };
  if (std::ranges::any_of(report.alarms, breaks_it)) {
    return Standing::broken;
  }
  return looks_kept && report.backlogs.empty() ? Standing::kept : Standing::undecided;
}

}  // namespace

TaskCounts& TaskCounts::operator+=(const TaskCounts& more) {
  tasks += more.tasks;
  finished += more.finished;
  timed += more.timed;
  failed += more.failed;
  passed += more.passed;
  late += more.late;
  time += more.time;
  return *this;
}

std::optional<double> PromiseReport::failed_rate(const TaskCounts& counts) const {
  return quotient(tells_failures, static_cast<double>(counts.failed),
                  crew.passed > 0 ? counts.failed + counts.passed : counts.finished);
}

std::optional<double> PromiseReport::late_rate(const TaskCounts& counts) const {
  return quotient(promised.deadline.has_value(), static_cast<double>(counts.late), counts.timed);
}

std::optional<double> PromiseReport::late_job_rate() const {
  return quotient(promised.deadline.has_value(), static_cast<double>(late_jobs), timed_jobs);
}

std::optional<double> PromiseReport::unfinished_rate(const TaskCounts& counts) {
  return quotient(true, static_cast<double>(counts.tasks - counts.finished), counts.tasks);
}

std::optional<double> PromiseReport::mean_duration(const TaskCounts& counts) {
  return quotient(true, counts.time, counts.timed);
}

Standing PromiseReport::on_failures() const {
  const std::optional<double> rate = failed_rate(crew);
  return rate && promised.epsilon
             ? standing_of(*this, true, *rate <= *promised.epsilon && !unjudged)
             : Standing::not_checked;
}

Standing PromiseReport::on_deadline() const {
  const std::optional<double> rate = late_rate(crew);
  if (!rate) {
    return Standing::not_checked;
  }
  return standing_of(
      *this, false,
      !promised.is_late(*mean_duration(crew)) && *rate <= promised.late_probability.value_or(1));
}

fast::Promised promises_of(const reference::JobSettings& settings) {
  const auto in_range = [](const Rational& bound) {
    return std::clamp(nearest_double(bound), fast::min_magnitude, fast::max_magnitude);
  };
  return {in_range(settings.constraints.epsilon), in_range(settings.constraints.deadline),
          settings.late_probability ? std::optional(in_range(*settings.late_probability))
                                    : std::nullopt};
}

PromiseTally::PromiseTally(const fast::Promised& promised, bool tells_failures)
    : counts_{promised, tells_failures}, monitor_(promised) {}

void PromiseTally::add(const CompactJob& job) {
  ++jobs_;
  outcomes_.clear();
  TaskCounts all;
  for (std::size_t bid = 0; bid < job.tasks.size(); ++bid) {
    if (job.allocation[bid].sign() <= 0) {
      continue;
    }
    const reference::WorkerId worker = job.workers[bid];
    if (worker >= counts_.workers.size()) {
      counts_.workers.resize(worker + 1);
      first_unfinished_.resize(worker + 1);
    }
    fast::TaskOutcome& outcome = outcomes_.emplace_back();
    outcome.worker = worker;
    outcome.failed = job.bare_failure(bid);
    TaskCounts own{.tasks = 1};
    if (const std::optional<CompactJob::Task>& task = job.tasks[bid]) {
      outcome.duration = own.time = std::min(task->duration.roughly(), fast::max_magnitude);
      outcome.failed = task->failed_at.has_value();
      own.timed = 1;
      own.passed = job.bare_failure(bid) == false ? 1 : 0;
      if (!task->failed_at && own.passed == 0) {
        unjudged_.first_job = unjudged_.tasks++ == 0 ? jobs_ : unjudged_.first_job;
        lately_unjudged_.push_back(jobs_);
      }
      own.late = counts_.promised.is_late(own.time) ? 1 : 0;
    }
    if (outcome.failed) {
      own.finished = 1;
      own.failed = *outcome.failed ? 1 : 0;
    } else {
      lately_unfinished_.push_back({jobs_, worker});
      std::uint64_t& first = first_unfinished_[worker];
      first = first == 0 ? jobs_ : first;
    }
    counts_.workers[worker] += own;
    all += own;
  }
  monitor_.add(jobs_, outcomes_);
  counts_.crew += all;
  counts_.timed_jobs += all.timed > 0 ? 1 : 0;
  counts_.late_jobs += all.late > 0 ? 1 : 0;
  add_to_period(all);
  while (!lately_unfinished_.empty() &&
         lately_unfinished_.front().job + most_recent_jobs <= jobs_) {
    lately_unfinished_.pop_front();
  }
  while (!lately_unjudged_.empty() && lately_unjudged_.front() + most_recent_jobs <= jobs_) {
    lately_unjudged_.pop_front();
  }
}

void PromiseTally::add_to_period(const TaskCounts& job) {
  std::vector<PromiseReport::Period>& periods = counts_.periods;
  if (jobs_ > most_periods * period_length_) {
    for (std::size_t pair = 0; pair < most_periods / 2; ++pair) {
      PromiseReport::Period both = periods[2 * pair + 1];
      both.counts += periods[2 * pair].counts;
      periods[pair] = both;
    }
    periods.resize(most_periods / 2);
    period_length_ *= 2;
  }
  periods.resize((jobs_ - 1) / period_length_ + 1);
  periods.back().last_job = jobs_;
  periods.back().counts += job;
}

std::vector<Backlog> PromiseTally::backlogs(std::uint64_t recent_jobs) const {
  std::vector<Backlog> found;
  const fast::Promised& promised = counts_.promised;
  if (!promised.epsilon && !promised.deadline) {
    return found;
  }
  const auto keep = [&](const Backlog& backlog, const TaskCounts& counts) {
    if (is_too_many(backlog.tasks, counts.tasks, promised)) {
      found.push_back(backlog);
    }
  };
  std::vector<std::uint64_t> running(counts_.workers.size());
  for (const auto& [job, worker] : lately_unfinished_) {
    running[worker] += job + recent_jobs > jobs_ ? 1 : 0;
  }
  Backlog crew{.first_job = jobs_};
  for (reference::WorkerId worker = 0; worker < running.size(); ++worker) {
    const TaskCounts& counts = counts_.workers[worker];
    const Backlog own{worker, counts.tasks - counts.finished - running[worker],
                      first_unfinished_[worker]};
    keep(own, counts);
    crew.tasks += own.tasks;
    crew.first_job = own.tasks > 0 ? std::min(crew.first_job, own.first_job) : crew.first_job;
  }
  keep(crew, counts_.crew);
  std::ranges::stable_sort(found, {}, &Backlog::worker);
  return found;
}

// Where no task says no, an empty cell is how the records say it.
std::optional<Backlog> PromiseTally::unjudged(std::uint64_t recent_jobs) const {
  Backlog old = unjudged_;
  old.tasks -= std::ranges::count_if(lately_unjudged_,
                                     [&](std::uint64_t job) { return job + recent_jobs > jobs_; });
  const bool matters = counts_.promised.epsilon && counts_.crew.passed > 0 &&
                       is_too_many(old.tasks, counts_.crew.tasks, counts_.promised);
  return matters ? std::optional(old) : std::nullopt;
}

PromiseReport PromiseTally::report() const {
  PromiseReport report = counts_;
  report.alarms = monitor_.alarms();
  report.recent_jobs = std::clamp(jobs_ / 10, fewest_recent_jobs, most_recent_jobs);
  report.backlogs = backlogs(report.recent_jobs);
  report.unjudged = unjudged(report.recent_jobs);
  return report;
}

}  // namespace tducb::properties::detail
