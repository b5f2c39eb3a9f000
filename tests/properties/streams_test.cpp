// The whole mechanism as RapidCheck properties, over one random stream of clears, late outcomes and
// quits. four_laws_test.cpp has the laws of a single job.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <array>
#include <functional>
#include <tuple>

#include "fast/exact_twins.hpp"

namespace tducb::fast {
namespace {

/// What to do, with which workers or which task, and how that turns out. Each is below 1,000.
using Step = std::tuple<int, int, int>;

template <class Value>
Value one_of(const std::vector<Value>& values) {
  return *rc::gen::elementOf(values);
}

/// Small radii, so that the indices move within a short stream.
Terms any_terms() {
  Terms terms{.rule = one_of<Rule>({Rule::td_ucb, Rule::td_ucb_separated}),
              .demand = one_of<double>({1, 8}),
              .ceiling = 100,
              .settings = {.constraints = {one_of<double>({8, 32}), 0.25},
                           .mjct_min = 2,
                           .mjct_max = 64,
                           .mttf_min = one_of<double>({20, 200}),
                           .mttf_max = 200,
                           .sigma = one_of<double>({0, 0.25}),
                           .delta = 1,
                           .radius_factor = one_of<double>({0, 0.0625}),
                           .error_probability = 0.5}};
  terms.tasks = one_of<std::optional<std::uint64_t>>({std::nullopt, 1024});
  terms.open_for = one_of<std::optional<std::uint64_t>>({std::nullopt, 0, 3, 3, 50, 50});
  return terms;
}

std::vector<Step> any_steps() {
  const auto choice = rc::gen::resize(100, rc::gen::inRange(0, 1000));
  return *rc::gen::scale(
              4, rc::gen::container<std::vector<Step>>(rc::gen::tuple(choice, choice, choice)))
              .as("the steps");
}

/// The three things that a platform does. Those that report a task may be refused.
struct Platform {
  std::function<std::vector<double>(const std::vector<Bid>&)> clear;
  std::function<void(std::uint64_t job, const Observation&)> observe;
  std::function<void(std::uint64_t job, WorkerId)> give_up;
  std::function<void()> after_step;
};

constexpr WorkerId stream_workers = 3;

void play_stream(const std::vector<Step>& steps, const Terms& terms, const Platform& platform) {
  std::uint64_t jobs = 0;
  std::vector<std::tuple<std::uint64_t, WorkerId, double>> given;
  for (const auto& [action, which, how] : steps) {
    if (action < 280 || given.empty()) {
      std::vector<Bid> bids;
      for (WorkerId worker = 0; worker < stream_workers; ++worker) {
        if ((which >> (2 * worker)) % 4 != 3) {
          bids.push_back({worker, 10.0 * static_cast<double>((how >> (3 * worker)) % 8)});
        }
      }
      const std::vector<double> shares = platform.clear(bids);
      ++jobs;
      for (std::size_t place = 0; place < bids.size(); ++place) {
        if (shares[place] > 0) {
          given.emplace_back(jobs, bids[place].worker, shares[place] / terms.demand);
        }
      }
    } else {
      const auto task = given.end() - 1 - which % std::min<std::ptrdiff_t>(std::ssize(given), 6);
      const auto [job, worker, fraction] = *task;
      if (action % 16 != 0) {  // Otherwise it will be reported twice.
        given.erase(task);
      }
      const double duration = fraction * (3.7 + 0.0213 * how);
      if (action >= 960) {
        platform.give_up(job, worker);
      } else {
        platform.observe(
            job, {worker, duration, how % 9 == 0 ? std::optional(duration / 3) : std::nullopt});
      }
    }
    platform.after_step();
  }
}

bool is_accepted(const std::function<void()>& call) {
  try {
    call();
  } catch (const std::invalid_argument&) {
    return false;
  }
  return true;
}

// The engines' shares differ in their last bits, and so do the samples that follow from them.
bool is_close(double ours, const Rational& exact, double scale) {
  return std::abs(ours - reference::to_double(exact)) <= 1e-9 * scale;
}

RC_GTEST_PROP(WholeRuns, BothEnginesAgreeAndGivingUpRaisesNoCapacity, ()) {
  const Terms terms = any_terms();
  const LearnerKind learner = *rc::gen::elementOf(both_learners);
  Mechanism ours(terms, learner);
  reference::Mechanism exact(twin(terms), twin(learner));
  const auto capacity_of = [&](WorkerId id) {
    return pessimistic_capacity(terms.settings, ours.indices(id));
  };
  bool came_late = false;
  bool quit_mattered = false;
  Platform both;
  both.clear = [&](const std::vector<Bid>& bids) {
    std::vector<reference::Bid> exact_bids;
    exact_bids.reserve(bids.size());
    for (const auto& [worker, price] : bids) {
      exact_bids.push_back({worker, from_double(price)});
    }
    const reference::Outcome wanted = exact.clear(exact_bids).outcome;
    const ClearedJob& job = ours.clear(bids);
    for (std::size_t place = 0; place < bids.size(); ++place) {
      RC_ASSERT((job.allocation[place] > 0) == (wanted.allocation[place] > 0));
      RC_ASSERT(is_close(job.allocation[place], wanted.allocation[place], terms.demand));
      RC_ASSERT(
          is_close(job.payments[place], wanted.payments[place], terms.demand * terms.ceiling));
    }
    return job.allocation;
  };
  both.observe = [&](std::uint64_t job, const Observation& seen) {
    const reference::Observation same{seen.worker, from_double(seen.duration),
                                      twin(seen.failed_at)};
    const bool accepted = is_accepted([&] { ours.observe_job(job, {&seen, 1}); });
    RC_ASSERT(accepted == is_accepted([&] { exact.observe_job(job, {&same, 1}); }));
    came_late = came_late || (accepted && job < ours.jobs_cleared());
  };
  both.give_up = [&](std::uint64_t job, WorkerId worker) {
    const double before = capacity_of(worker);
    const bool accepted = is_accepted([&] { ours.give_up(job, worker); });
    RC_ASSERT(accepted == is_accepted([&] { exact.give_up(job, worker); }));
    RC_ASSERT(capacity_of(worker) <= before);
    quit_mattered = quit_mattered || capacity_of(worker) < before;
  };
  both.after_step = [&] {
    const WorkerId worker = ours.jobs_cleared() % stream_workers;
    const Indices known = ours.indices(worker);
    const reference::Indices wanted = exact.indices(worker);
    RC_ASSERT(is_close(known.mjct_lower, wanted.mjct_lower, terms.settings.mjct_max));
    RC_ASSERT(is_close(known.mjct_upper, wanted.mjct_upper, terms.settings.mjct_max));
    RC_ASSERT(is_close(known.mttf_lower, wanted.mttf_lower, terms.settings.mttf_max));
    RC_ASSERT(is_close(known.mttf_upper, wanted.mttf_upper, terms.settings.mttf_max));
  };
  play_stream(any_steps(), terms, both);
  RC_CLASSIFY(came_late, "an outcome came late");
  RC_CLASSIFY(quit_mattered, "a quit lowered a capacity");
}

RC_GTEST_PROP(WholeRuns, ARunThatIsSavedAndRestoredEqualsOneThatIsNot, ()) {
  Terms terms = any_terms();
  terms.settings.constraints.epsilon = one_of<double>({0.25, 0.0001});  // The second raises alarms.
  terms.tasks.reset();
  const LearnerKind learner = *rc::gen::elementOf(both_learners);
  const auto restarts = *rc::gen::container<std::array<bool, 13>>(rc::gen::arbitrary<bool>());
  Mechanism steady(terms, learner);
  Mechanism restarted(terms, learner);
  std::size_t steps = 0;
  Platform both;
  both.clear = [&](const std::vector<Bid>& bids) {
    const ClearedJob& wanted = steady.clear(bids);
    const ClearedJob& job = restarted.clear(bids);
    RC_ASSERT(job.number == wanted.number);
    RC_ASSERT(job.indices == wanted.indices);
    RC_ASSERT(job.allocation == wanted.allocation);
    RC_ASSERT(job.payments == wanted.payments);
    return job.allocation;
  };
  both.observe = [&](std::uint64_t job, const Observation& seen) {
    RC_ASSERT(is_accepted([&] {
                steady.observe_job(job, {&seen, 1});
              }) == is_accepted([&] {
                restarted.observe_job(job, {&seen, 1});
              }));
  };
  both.give_up = [&](std::uint64_t job, WorkerId worker) {
    RC_ASSERT(is_accepted([&] { steady.give_up(job, worker); }) ==
              is_accepted([&] { restarted.give_up(job, worker); }));
  };
  both.after_step = [&] {
    if (restarts[steps++ % restarts.size()]) {
      restarted = Mechanism::restore(terms, learner, restarted.save());
    }
    RC_ASSERT(restarted.alarms() == steady.alarms());
  };
  play_stream(any_steps(), terms, both);
  RC_ASSERT(restarted.save() == steady.save());
  RC_CLASSIFY(!steady.alarms().empty(), "an alarm was raised");
}

}  // namespace
}  // namespace tducb::fast
