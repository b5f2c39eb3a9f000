#include "tducb/fast/promises.hpp"

#include <algorithm>
#include <unordered_map>

#include "promises/bettor.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

/// Three promises share the chance of one in a million, and half of each share is the crew's.
constexpr double crew_goal = 6e6;

/// The other half is shared by the workers, in the order of their first tasks. The k-th gets
/// 100 / ((k + 100) (k + 101)) of it, and these parts sum to 1.
double worker_goal(std::size_t workers_before) {
  const double k = static_cast<double>(workers_before) + 100;
  return crew_goal * k * (k + 1) / 100;
}

/// What the promise bounds the mean of.
std::optional<double> measured(Promise promise, const Promised& promised, const TaskOutcome& task) {
  if (promise == Promise::failure_rate) {
    return task.failed ? std::optional(*task.failed ? 1.0 : 0.0) : std::nullopt;
  }
  if (promise == Promise::late_rate && task.duration) {
    return promised.is_late(*task.duration) ? 1 : 0;
  }
  return task.duration;
}

}  // namespace

struct PromiseMonitor::State {
  /// The crew, or one worker.
  struct Watched {
    double goal = crew_goal;
    std::vector<Bettor> bettors;  // One for each wager.
  };

  Promised promised;
  std::vector<Wager> wagers;
  Watched crew;
  std::unordered_map<WorkerId, Watched> workers;
};

PromiseMonitor::PromiseMonitor(const Promised& promised) : state_(new State{promised}) {
  if (promised.late_probability && !promised.deadline) {
    throw InvalidInput("a late probability needs a deadline");
  }
  const auto bet_on = [&](Promise promise, const char* what, std::optional<double> bound) {
    if (!bound) {
      return;
    }
    require_positive(what, *bound);
    const bool is_chance = promise != Promise::mean_duration;
    if (is_chance) {
      require_at_most(what, *bound, "the limit", 1);
    }
    state_->wagers.push_back({promise, *bound, stakes_for(is_chance ? *bound : 1)});
  };
  bet_on(Promise::failure_rate, "epsilon", promised.epsilon);
  bet_on(Promise::mean_duration, "the deadline", promised.deadline);
  bet_on(Promise::late_rate, "the late probability", promised.late_probability);
  state_->crew.bettors.resize(state_->wagers.size());
}

PromiseMonitor::PromiseMonitor(PromiseMonitor&& other) noexcept = default;
PromiseMonitor& PromiseMonitor::operator=(PromiseMonitor&& other) noexcept = default;
PromiseMonitor::~PromiseMonitor() = default;

// The crew's X is the mean over the job's tasks. So they may depend on each other in any way, as
// when one hard job makes them all fail, and their order does not matter.
void PromiseMonitor::add(std::uint64_t job, std::span<const TaskOutcome> tasks) {
  State& state = *state_;
  for (const TaskOutcome& task : tasks) {
    require_in_range("the duration", task.duration.value_or(0), 0);
  }
  if (tasks.empty() || state.wagers.empty()) {
    return;
  }
  std::array<Round, 3> together{};
  for (const TaskOutcome& task : tasks) {
    const auto [found, is_new] = state.workers.try_emplace(task.worker);
    State::Watched& worker = found->second;
    if (is_new) {
      worker = {worker_goal(state.workers.size() - 1), std::vector<Bettor>(state.wagers.size())};
    }
    for (std::size_t place = 0; place < state.wagers.size(); ++place) {
      const Wager& wager = state.wagers[place];
      const std::optional<double> value = measured(wager.promise, state.promised, task);
      const Round own{job, value ? 1U : 0U, value.value_or(0), value.value_or(0) / wager.bound};
      worker.bettors[place].play(own, wager.stakes, worker.goal);
      together[place].known += own.known;
      together[place].sum += own.sum;
    }
  }
  for (std::size_t place = 0; place < state.wagers.size(); ++place) {
    const Wager& wager = state.wagers[place];
    Round& round = together[place];
    round.job = job;
    round.x = round.sum / static_cast<double>(tasks.size()) / wager.bound;
    state.crew.bettors[place].play(round, wager.stakes, state.crew.goal);
  }
}

std::vector<Alarm> PromiseMonitor::alarms() const {
  std::vector<Alarm> all;
  const auto collect = [&](const State::Watched& watched, std::optional<WorkerId> worker) {
    for (std::size_t place = 0; place < state_->wagers.size(); ++place) {
      if (const std::optional<Alarm> alarm = watched.bettors[place].alarm(state_->wagers[place])) {
        all.emplace_back(*alarm).worker = worker;
      }
    }
  };
  collect(state_->crew, std::nullopt);
  for (const auto& [id, worker] : state_->workers) {
    collect(worker, id);
  }
  std::ranges::stable_sort(all, {}, &Alarm::worker);
  return all;
}

void PromiseMonitor::keep(Archive& archive) {
  const auto keep_watched = [&](State::Watched& watched) {
    archive.keep(watched.goal);
    watched.bettors.resize(state_->wagers.size());
    for (Bettor& bettor : watched.bettors) {
      bettor.keep(archive);
    }
  };
  keep_watched(state_->crew);
  archive.keep_map(state_->workers, keep_watched);
}

}  // namespace tducb::fast
