#include "tducb/reference/mechanism.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "lessons.hpp"
#include "require.hpp"
#include "tducb/reference/detail/job_steps.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::reference {
namespace {

[[noreturn]] void refuse(WorkerId worker, std::string_view cause) {
  throw InvalidInput("worker " + std::to_string(worker) + ": " + std::string(cause));
}

}  // namespace

bool learns_from(Rule rule, std::uint64_t job) { return Schedule{rule}.learns_from(job); }

std::vector<WorkerId> detail::workers_of(std::span<const Bid> bids) {
  std::vector<WorkerId> workers(bids.size());
  std::ranges::transform(bids, workers.begin(), &Bid::worker);
  return workers;
}

ClearedJob detail::open_job(const Terms& terms, const Learner& learner, std::uint64_t job,
                            std::span<const WorkerId> workers) {
  require_job_number(job);
  ClearedJob opened{.number = job,
                    .exploration = terms.schedule().explores(job),
                    .auction = {terms.demand, terms.floor, terms.ceiling}};
  std::set<WorkerId> seen;
  for (const WorkerId worker : workers) {
    if (!seen.insert(worker).second) {
      refuse(worker, "bids twice in one job");
    }
    opened.indices.push_back(learner.indices(worker, job));
    opened.auction.capacities.push_back(
        pessimistic_capacity(terms.settings, opened.indices.back(), terms.demand));
  }
  return opened;
}

void detail::settle_job(const Terms& terms, std::span<const Bid> bids, ClearedJob& job) {
  job.auction.bids.resize(bids.size());
  std::ranges::transform(bids, job.auction.bids.begin(), &Bid::price);
  if (terms.tasks) {
    job.auction = in_whole_tasks(job.auction, *terms.tasks);
  }
  job.outcome = job.exploration
                    ? terms.schedule().explore(job.auction, workers_of(bids), job.number)
                    : clear_quickly(job.auction, terms.rule);
}

ClearedJob clear_job(const Terms& terms, const Learner& learner, std::uint64_t job,
                     std::span<const Bid> bids) {
  ClearedJob cleared = detail::open_job(terms, learner, job, detail::workers_of(bids));
  detail::settle_job(terms, bids, cleared);
  return cleared;
}

Mechanism::Mechanism(const Terms& terms, LearnerKind learner)
    : Mechanism(terms, make_learner(learner, terms.settings)) {}

Mechanism::Mechanism(Terms terms, std::unique_ptr<Learner> learner) : terms_(std::move(terms)) {
  validate(terms_.settings);
  validate(Auction{terms_.demand, terms_.floor, terms_.ceiling});
  require_positive("the number of tasks", terms_.tasks.value_or(1));
  require(terms_.explore_first == 0 || terms_.rule == Rule::td_ucb_separated, "explore-first",
          terms_.explore_first, "be 0 unless the mechanism is td-ucb-separated");
  if (!learner) {
    throw InvalidInput("a mechanism needs a learner");
  }
  lessons_ = std::make_unique<Lessons>(terms_.settings, std::move(learner));
}

Mechanism::Mechanism(Mechanism&& other) noexcept = default;
Mechanism& Mechanism::operator=(Mechanism&& other) noexcept = default;
Mechanism::~Mechanism() = default;

ClearedJob Mechanism::clear(std::span<const Bid> bids) {
  ClearedJob cleared = clear_job(terms_, *lessons_, jobs_cleared_ + 1, bids);
  ++jobs_cleared_;
  while (!open_tasks_.empty()) {
    const auto [job, worker] = open_tasks_.begin()->first;
    if (jobs_cleared_ - job <= terms_.open_for.value_or(0)) {
      break;
    }
    if (terms_.open_for) {
      give_up(job, worker);
    } else {
      lessons_->forget(job, worker);
      open_tasks_.erase({job, worker});
    }
  }
  const bool teaches = terms_.schedule().learns_from(jobs_cleared_);
  for (std::size_t place = 0; place < bids.size(); ++place) {
    if (const Rational& share = cleared.outcome.allocation[place]; share > 0) {
      open_tasks_[{jobs_cleared_, bids[place].worker}] = share / terms_.demand;
      if (teaches) {
        lessons_->expect(jobs_cleared_, bids[place].worker);
      }
    }
  }
  return cleared;
}

void Mechanism::require_cleared(std::uint64_t job) const {
  if (job == 0 || job > jobs_cleared_) {
    throw InvalidInput("job " + std::to_string(job) + " has not been cleared");
  }
}

const Rational& Mechanism::open_fraction(std::uint64_t job, WorkerId worker) const {
  const auto open = open_tasks_.find({job, worker});
  if (open == open_tasks_.end()) {
    const bool is_past = jobs_cleared_ - job > terms_.open_for.value_or(0);
    refuse(worker, "has no task waiting to be observed in job " + std::to_string(job) +
                       (is_past ? ", which is older than open_for allows" : ""));
  }
  return open->second;
}

void Mechanism::observe(std::span<const Observation> observations) {
  if (!observations.empty()) {
    if (jobs_cleared_ == 0) {
      refuse(observations.front().worker, "has no task waiting to be observed");
    }
    observe_job(jobs_cleared_, observations);
  }
}

void Mechanism::observe_job(std::uint64_t job, std::span<const Observation> observations) {
  require_cleared(job);
  std::map<WorkerId, Task> tasks;
  for (const auto& [worker, duration, failed_at] : observations) {
    if (tasks.contains(worker)) {
      refuse(worker, "has no task waiting to be observed in job " + std::to_string(job));
    }
    Task task{open_fraction(job, worker), duration, failed_at};
    try {
      validate(task);
    } catch (const InvalidInput& error) {
      refuse(worker, error.what());
    }
    tasks.emplace(worker, std::move(task));
  }
  const bool teaches = terms_.schedule().learns_from(job);
  for (const auto& [worker, task] : tasks) {
    if (teaches) {
      lessons_->finish(job, worker, task);
    }
    open_tasks_.erase({job, worker});
  }
}

void Mechanism::give_up(std::uint64_t job, WorkerId worker) {
  require_cleared(job);
  std::ignore = open_fraction(job, worker);
  open_tasks_.erase({job, worker});
  // Under td-ucb-separated, bids decide who has a task in any other job, so it must leave no trace.
  if (terms_.schedule().learns_from(job)) {
    lessons_->give_up(job, worker);
  }
}

Indices Mechanism::indices(WorkerId worker) const {
  return lessons_->indices(worker, jobs_cleared_ + 1);
}

}  // namespace tducb::reference
