#include "tducb/fast/mechanism.hpp"

#include <algorithm>
#include <string>

#include "mechanism/state.hpp"

namespace tducb::fast {
namespace {

[[noreturn]] void refuse_worker(WorkerId worker, const std::string& cause) {
  throw InvalidInput("worker " + std::to_string(worker) + ": " + cause);
}

}  // namespace

GivenTask& Mechanism::State::open_task(std::uint64_t job, WorkerId worker) {
  if (!jobs.empty() && job >= jobs.front().number) {
    std::vector<GivenTask>& tasks = job_numbered(job).tasks;
    const auto given = std::ranges::lower_bound(tasks, worker, {}, &GivenTask::worker);
    if (given != tasks.end() && given->worker == worker && given->is_open) {
      return *given;
    }
  }
  const bool has_expired = jobs_cleared - job > terms.open_for.value_or(0);
  refuse_worker(worker, "has no task waiting to be observed" +
                            (job == 0 ? "" : " in job " + std::to_string(job)) +
                            (has_expired ? ", which is older than open_for allows" : ""));
}

void Mechanism::State::require_cleared(std::uint64_t job) const {
  if (job < 1 || job > jobs_cleared) {
    throw InvalidInput("job " + std::to_string(job) + " has not been cleared");
  }
}

void Mechanism::State::observe(std::uint64_t job, std::span<const Observation> observations) {
  claimed.clear();
  try {
    for (const auto& [worker, duration, failed_at] : observations) {
      GivenTask& given = open_task(job, worker);
      try {
        validate(Task{given.task.fraction, duration, failed_at});
      } catch (const InvalidInput& error) {
        refuse_worker(worker, error.what());
      }
      claimed.push_back(&given);
      given.is_open = false;
    }
  } catch (const InvalidInput&) {
    for (GivenTask* given : claimed) {
      given->is_open = true;
    }
    throw;
  }
  for (std::size_t place = 0; place < claimed.size(); ++place) {
    GivenTask& given = *claimed[place];
    given.task.duration = observations[place].duration;
    given.task.failed_at = observations[place].failed_at;
    given.is_finished = true;
    OpenJob& open = job_numbered(job);
    --open.open_tasks;
    if (open.teaches) {
      syllabus.finish(given.worker, job, given.task);
    }
  }
  retire_jobs();
}

void Mechanism::State::give_up(OpenJob& job, GivenTask& given) {
  given.is_open = false;
  --job.open_tasks;
  if (job.teaches) {
    syllabus.give_up(given.worker, job.number);
  }
}

void Mechanism::State::retire_jobs() {
  for (; !jobs.empty(); jobs.pop_front()) {
    OpenJob& oldest = jobs.front();
    if (oldest.open_tasks > 0 && jobs_cleared - oldest.number <= terms.open_for.value_or(0)) {
      return;
    }
    outcomes.clear();
    for (GivenTask& given : oldest.tasks) {
      if (given.is_open && terms.open_for) {
        give_up(oldest, given);
      }
      outcomes.push_back(given.is_finished ? TaskOutcome{given.worker, given.task.duration,
                                                         given.task.failed_at.has_value()}
                                           : TaskOutcome{given.worker});
    }
    monitor.add(oldest.number, outcomes);
  }
}

Mechanism::Mechanism(const Terms& terms, LearnerKind learner)
    : Mechanism(terms, make_learner(learner, terms.settings)) {
  state_->learner = learner;
}

Mechanism::Mechanism(const Terms& terms, std::unique_ptr<Learner> learner)
    : state_(new State{
          terms, Auctioneer(terms), Syllabus(terms.settings, std::move(learner)),
          PromiseMonitor({terms.settings.constraints.epsilon, terms.settings.constraints.deadline,
                          terms.settings.late_probability})}) {}

Mechanism::Mechanism(Mechanism&& other) noexcept = default;
Mechanism& Mechanism::operator=(Mechanism&& other) noexcept = default;
Mechanism::~Mechanism() = default;

const ClearedJob& Mechanism::clear(std::span<const Bid> bids) {
  State& state = *state_;
  state.auctioneer.clear(state.syllabus, state.jobs_cleared + 1, bids, state.cleared);
  OpenJob& job = state.jobs.emplace_back();
  job.number = ++state.jobs_cleared;
  job.teaches = state.terms.rule != Rule::td_ucb_separated || state.cleared.exploration;
  job.tasks.reserve(state.cleared.totals.winners);
  for (const std::size_t place : state.auctioneer.places_by_id()) {
    if (const double share = state.cleared.allocation[place]; share > 0) {
      job.tasks.push_back({bids[place].worker, {share / state.terms.demand}});
      if (job.teaches && state.terms.open_for.value_or(0) > 0) {
        state.syllabus.reserve(bids[place].worker, job.number);
      }
    }
  }
  job.open_tasks = job.tasks.size();
  state.retire_jobs();
  return state.cleared;
}

void Mechanism::observe(std::span<const Observation> observations) {
  state_->observe(state_->jobs_cleared, observations);
}

void Mechanism::observe_job(std::uint64_t job, std::span<const Observation> observations) {
  state_->require_cleared(job);
  state_->observe(job, observations);
}

void Mechanism::give_up(std::uint64_t job, WorkerId worker) {
  state_->require_cleared(job);
  GivenTask& given = state_->open_task(job, worker);
  state_->give_up(state_->job_numbered(job), given);
  state_->retire_jobs();
}

Indices Mechanism::indices(WorkerId worker) const {
  return state_->syllabus.indices(worker, state_->jobs_cleared + 1);
}

std::uint64_t Mechanism::jobs_cleared() const { return state_->jobs_cleared; }

std::vector<Alarm> Mechanism::alarms() const { return state_->monitor.alarms(); }

}  // namespace tducb::fast
