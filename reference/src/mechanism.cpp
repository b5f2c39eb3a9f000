#include "tducb/reference/mechanism.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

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

Mechanism::Mechanism(Terms terms, std::unique_ptr<Learner> learner)
    : terms_(std::move(terms)), learner_(std::move(learner)) {
  validate(terms_.settings);
  validate(Auction{terms_.demand, terms_.floor, terms_.ceiling});
  require_positive("the number of tasks", terms_.tasks.value_or(1));
  require(terms_.explore_first == 0 || terms_.rule == Rule::td_ucb_separated, "explore-first",
          terms_.explore_first, "be 0 unless the mechanism is td-ucb-separated");
  if (!learner_) {
    throw InvalidInput("a mechanism needs a learner");
  }
}

ClearedJob Mechanism::clear(std::span<const Bid> bids) {
  ClearedJob cleared = clear_job(terms_, *learner_, jobs_cleared_ + 1, bids);
  open_tasks_.clear();
  for (std::size_t place = 0; place < bids.size(); ++place) {
    if (const Rational& share = cleared.outcome.allocation[place]; share > 0) {
      open_tasks_[bids[place].worker] = share / terms_.demand;
    }
  }
  ++jobs_cleared_;
  return cleared;
}

void Mechanism::observe(std::span<const Observation> observations) {
  std::map<WorkerId, Task> tasks;
  for (const Observation& observation : observations) {
    const auto open = open_tasks_.find(observation.worker);
    if (open == open_tasks_.end() || tasks.contains(observation.worker)) {
      refuse(observation.worker, "has no task waiting to be observed");
    }
    Task task{open->second, observation.duration, observation.failed_at};
    try {
      validate(task);
    } catch (const InvalidInput& error) {
      refuse(observation.worker, error.what());
    }
    tasks.emplace(observation.worker, std::move(task));
  }
  for (const auto& [worker, task] : tasks) {
    if (terms_.schedule().learns_from(jobs_cleared_)) {
      learner_->observe(worker, task);
    }
    open_tasks_.erase(worker);
  }
}

Indices Mechanism::indices(WorkerId worker) const {
  return learner_->indices(worker, jobs_cleared_ + 1);
}

}  // namespace tducb::reference
