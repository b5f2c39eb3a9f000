// A history is a short run for a subject that brings its own learner. A few workers come and go and
// change their bids. Most histories are a few jobs long, and some are a hundred. Radii are often
// small, so that the indices move that soon. Every number in them is a double.
#include <algorithm>
#include <cmath>

#include "markets/rounds.hpp"
#include "markets/table.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

using reference::fraction;
using reference::LearnerKind;

constexpr std::size_t most_scripted_workers = 1000;

/// Within two ulps of the X at which sample number s stops counting in job t: X^2 = u*s/L.
Rational on_the_threshold(Draw& draw, const reference::JobSettings& settings, std::uint64_t jobs) {
  const int job = draw.between(2, std::max(2, static_cast<int>(jobs)));
  const int ordinal = draw.between(1, std::min(job - 1, 4));
  const long double sigma = reference::to_double(settings.sigma);
  const long double time =
      reference::to_double(settings.mjct_max) *
      std::sqrt(std::exp(sigma * sigma) * ordinal / (4 * std::log(static_cast<long double>(job))));
  const Rational nearest = reference::from_double(static_cast<double>(time));
  return draw.coin() ? nearest : (draw.coin() ? double_above : double_below)(nearest);
}

/// Up to `longest` values, from a half to one and a half times `mean`.
std::vector<Rational> times_around(Draw& draw, const Rational& mean, int longest) {
  std::vector<Rational> times(static_cast<std::size_t>(draw.between(1, longest)));
  for (Rational& time : times) {
    time = mean * (fraction(1, 2) + draw.part(64));
  }
  return times;
}

Script random_worker(Draw& draw, const reference::JobSettings& settings, std::uint64_t jobs) {
  Script worker{.mjct = settings.mjct_min + (settings.mjct_max - settings.mjct_min) * draw.part(16),
                .mttf = settings.mttf_min + (settings.mttf_max - settings.mttf_min) * draw.part(16),
                .reward = 1};
  Tasks tasks{.rewards = {true}};
  if (draw.percent(15)) {
    worker.costs.resize(1 + draw.below(jobs));  // It joins late.
  }
  for (int count = draw.between(1, 12); count > 0; --count) {
    const int cost = draw.coin() ? 10 * draw.between(1, 10) : draw.between(10, 100);
    worker.costs.push_back(draw.percent(10) ? std::nullopt : std::optional<Rational>(cost));
  }
  tasks.completion_times = times_around(draw, worker.mjct, 7);
  if (draw.percent(40)) {
    tasks.completion_times = {on_the_threshold(draw, settings, jobs)};
  } else if (draw.percent(15)) {
    tasks.completion_times.push_back(draw.coin() ? 0 : 5 * settings.mjct_max);
  }
  for (int count = draw.between(1, 11); count > 0; --count) {
    tasks.failure_times.push_back(draw.one_of<std::optional<Rational>>(
        {std::nullopt, std::nullopt, std::nullopt, settings.delta, settings.delta / 2,
         worker.mttf * draw.part(32)}));
  }
  worker.tasks = {std::make_shared<Tasks>(std::move(tasks))};
  return worker;
}

Question random_history(Draw& draw, std::optional<LearnerKind> learner) {
  const bool is_long = draw.percent(3);
  const auto jobs =
      static_cast<std::uint64_t>(is_long ? draw.between(20, 100) : draw.between(2, 4));
  // The paper's learner comes first, and gets most short histories: the indices of the sequential
  // one do not move that soon.
  const std::span others = std::span(reference::all_learners).subspan(1);
  LearnerKind kind = reference::all_learners.front();
  if (draw.percent(is_long ? 50 : 10)) {
    kind = others.size() == 1 ? others.front() : draw.among(others);
  }
  kind = learner.value_or(kind);
  reference::Terms terms{
      .demand = draw.one_of({1, 1, 1, 8}),
      .floor = draw.one_of({0, 10}),
      .ceiling = 100,
      .settings = {.constraints = {draw.one_of({20, 32, 50}), fraction(1, draw.one_of({2, 4, 8}))},
                   .mjct_min = draw.one_of({2, 10}),
                   .mjct_max = draw.one_of({64, 100}),
                   .mttf_min = draw.one_of({1, 8, 40}),
                   .mttf_max = draw.one_of({80, 200}),
                   .sigma = fraction(draw.between(0, 2), 4),
                   .delta = fraction(draw.one_of({1, 8, 32}), 4),
                   .radius_factor = fraction(draw.one_of({0, 0, 1, 4, 16, 256}), 64),
                   .error_probability = fraction(1, draw.one_of({2, 128}))}};
  if (draw.percent(10)) {
    terms.tasks = draw.one_of<std::uint64_t>({16, 1024});
  }
  std::vector<Script> workers;
  for (int count = draw.between(2, 4); count > 0; --count) {
    workers.push_back(random_worker(draw, terms.settings, jobs));
  }
  // Someone bids in the first job, so that every history checks something.
  std::optional<Rational>& opening = workers.front().costs.front();
  opening = opening.value_or(50);
  return history_of(terms, kind, jobs, std::move(workers));
}

bool is_power_of_two(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  return mpz_popcount(mpq_numref(parts)) == 1 && mpz_popcount(mpq_denref(parts)) == 1;
}

class Histories final : public Rounds {
 public:
  Histories() : Rounds("") {}

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan,
                                            const Shape& /*shape*/) const override {
    return [learner = plan.learner](const rc::Random& random, int /*size*/) {
      Draw draw(random);
      return rc::shrinkable::just(random_history(draw, learner));
    };
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    const Run& run = *question.run;
    if (run.jobs < 1 || run.jobs > properties::max_horizon) {
      return "a scenario has from 1 to " + std::to_string(properties::max_horizon) + " jobs";
    }
    if (question.scripts.empty() || question.scripts.size() > most_scripted_workers) {
      return "a scenario has from 1 to " + std::to_string(most_scripted_workers) + " workers";
    }
    if (std::string fault = Rounds::fault(question); !fault.empty()) {
      return fault;
    }
    if (!is_power_of_two(*question.demand) || !is_power_of_two(run.tasks.value_or(1))) {
      return "a scenario's demand and number of tasks must be powers of two, so that both engines "
             "learn from the very same samples";
    }
    const bool lies_outside = std::ranges::any_of(question.scripts, [&](const Script& script) {
      const auto [first, last] = script.lying;
      return script.false_bid && (first < 1 || first > last || last > run.jobs);
    });
    return lies_outside ? "the deviation's jobs must be among the scenario's" : "";
  }

  /// A worker whose cost changes from job to job has no one price. Its first stands in.
  void settle(Question& question) const override {
    Rounds::settle(question);
    for (std::size_t worker = 0; worker < question.scripts.size(); ++worker) {
      question.bids[worker] = costs_of(question, worker).front().value_or(question.ceiling);
    }
  }

  /// There are few workers and few jobs, so each script is worth editing on its own.
  [[nodiscard]] Edits simplifications(const Question& truth) const override {
    Edits edits = Rounds::simplifications(truth);
    edits.emplace_back([](Question& question) { question.run->tasks.reset(); });
    std::vector<ScriptEdit> own = script_edits();
    for (const std::size_t divisor : {SIZE_MAX, std::size_t{2}}) {
      const auto cut = [divisor](auto& list) {
        list.resize(std::max<std::size_t>(list.size() / divisor, 1));
      };
      own.emplace_back([cut](Script& script, const Run&) { cut(script.costs); });
      own.emplace_back([cut](Script& script, const Run&) {
        change_tasks(script, [&](Tasks& tasks) { cut(tasks.completion_times); });
      });
    }
    for (const int digits : {1, 2}) {
      own.emplace_back([digits](Script& script, const Run&) {
        change_tasks(script, [&](Tasks& tasks) {
          tasks.completion_times.front() = rounded(tasks.completion_times.front(), digits);
        });
      });
    }
    for (std::size_t worker = 0; worker < truth.scripts.size(); ++worker) {
      for (const ScriptEdit& edit : own) {
        edits.emplace_back([edit, worker](Question& q) { edit(q.scripts[worker], *q.run); });
      }
    }
    return edits;
  }

 private:
  [[nodiscard]] std::string script_name(std::size_t worker) const override {
    return "worker " + std::to_string(worker + 1);
  }
};

}  // namespace

const Market& td_ucb_histories() {
  static const Histories market;
  return market;
}

Question history_of(const reference::Terms& terms, LearnerKind learner, std::uint64_t jobs,
                    std::vector<Script> workers) {
  Question history = td_ucb_histories().question(
      {.floor = terms.floor, .ceiling = terms.ceiling, .demand = terms.demand});
  history.run = {.jobs = jobs,
                 .terms = terms_of(terms.settings),
                 .learner = learner,
                 .tasks = terms.tasks,
                 .shows_indices = true};
  history.bids.assign(workers.size(), terms.ceiling);
  history.scripts = std::move(workers);
  td_ucb_histories().settle(history);
  return history;
}

}  // namespace tducb::checker
