#include "tducb/fast/mechanism.hpp"

#include <algorithm>
#include <string>

#include "mechanism/auctioneer.hpp"

namespace tducb::fast {

struct OpenTask {
  WorkerId worker;
  double fraction;
  bool observed;
};

namespace {

/// Marks the task that `observation` finishes, and returns it.
OpenTask& claim(std::span<OpenTask> tasks, const Observation& observation) {
  try {
    const auto task = std::ranges::lower_bound(tasks, observation.worker, {}, &OpenTask::worker);
    if (task == tasks.end() || task->worker != observation.worker || task->observed) {
      throw InvalidInput("has no task waiting to be observed");
    }
    validate(Task{task->fraction, observation.duration, observation.failed_at});
    task->observed = true;
    return *task;
  } catch (const InvalidInput& error) {
    throw InvalidInput("worker " + std::to_string(observation.worker) + ": " + error.what());
  }
}

}  // namespace

struct Mechanism::State {
  Terms terms;
  Auctioneer auctioneer;
  std::unique_ptr<Learner> learner;
  std::uint64_t jobs_cleared = 0;
  bool learning = false;  // From the last job.
  ClearedJob job;
  std::vector<OpenTask> open_tasks;  // In the order of the ids.
  std::vector<OpenTask*> claimed;
};

Mechanism::Mechanism(const Terms& terms, LearnerKind learner)
    : Mechanism(terms, make_learner(learner, terms.settings)) {}

Mechanism::Mechanism(const Terms& terms, std::unique_ptr<Learner> learner)
    : state_(new State{terms, Auctioneer(terms), std::move(learner)}) {
  if (!state_->learner) {
    throw InvalidInput("a mechanism needs a learner");
  }
}

Mechanism::Mechanism(Mechanism&& other) noexcept = default;
Mechanism& Mechanism::operator=(Mechanism&& other) noexcept = default;
Mechanism::~Mechanism() = default;

const ClearedJob& Mechanism::clear(std::span<const Bid> bids) {
  State& state = *state_;
  state.auctioneer.clear(*state.learner, state.jobs_cleared + 1, bids, state.job);
  ++state.jobs_cleared;
  state.learning = state.terms.rule != Rule::td_ucb_separated || state.job.exploration;
  state.open_tasks.clear();
  for (const std::size_t place : state.auctioneer.places_by_id()) {
    if (const double share = state.job.allocation[place]; share > 0) {
      state.open_tasks.push_back({bids[place].worker, share / state.terms.demand, false});
    }
  }
  return state.job;
}

void Mechanism::observe(std::span<const Observation> observations) {
  State& state = *state_;
  state.claimed.clear();
  try {
    for (const Observation& observation : observations) {
      state.claimed.push_back(&claim(state.open_tasks, observation));
    }
  } catch (const InvalidInput&) {
    for (OpenTask* task : state.claimed) {
      task->observed = false;
    }
    throw;
  }
  for (std::size_t i = 0; state.learning && i < observations.size(); ++i) {
    const auto& [worker, duration, failed_at] = observations[i];
    state.learner->observe(worker, {state.claimed[i]->fraction, duration, failed_at});
  }
}

Indices Mechanism::indices(WorkerId worker) const {
  return state_->learner->indices(worker, state_->jobs_cleared + 1);
}

std::uint64_t Mechanism::jobs_cleared() const { return state_->jobs_cleared; }

}  // namespace tducb::fast
