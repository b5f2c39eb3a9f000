#include "markets/rounds.hpp"

#include <algorithm>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/table.hpp"
#include "markets/worlds.hpp"
#include "questions/terms.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

void cut_lists(Script& script, std::size_t length) {
  change_tasks(script, [length](Tasks& tasks) {
    tasks.completion_times.resize(std::min(tasks.completion_times.size(), length));
    tasks.failure_times.resize(std::min(tasks.failure_times.size(), length));
    tasks.rewards.resize(std::min(tasks.rewards.size(), length));
  });
}

void cut_run(Question& question, std::uint64_t jobs) {
  question.run->jobs = jobs;
  for (Script& script : question.scripts) {
    cut_lists(script, jobs);
    if (script.false_bid) {
      script.lying = {std::min(script.lying.first, jobs), std::min(script.lying.last, jobs)};
    }
  }
}

std::string fault_in_script(const Script& script, const Question& question) {
  const auto is_priced = [&](const std::optional<Rational>& price) {
    return !price || (*price >= question.floor && *price <= question.ceiling);
  };
  const auto is_time = [](const std::optional<Rational>& time) {
    return !time || time->sign() >= 0;
  };
  const Tasks& tasks = *script.tasks.lists;
  if (tasks.completion_times.empty() || tasks.failure_times.empty() || tasks.rewards.empty()) {
    return "needs at least one completion time, one failure time and one reward";
  }
  if (!std::ranges::all_of(tasks.completion_times,
                           [](const Rational& time) { return time.sign() >= 0; }) ||
      !std::ranges::all_of(tasks.failure_times, is_time)) {
    return "has a negative time";
  }
  if (!is_priced(script.false_bid) || !std::ranges::all_of(script.costs, is_priced)) {
    return "has a price outside the range from the floor to the ceiling";
  }
  return script.mjct > 0 && script.mttf > 0 && script.reward >= 0 && script.reward <= 1
             ? ""
             : "needs positive means, and a mean reward from 0 to 1";
}

/// Outside programs need not expect such a job, which the shrinker could otherwise make.
bool has_empty_job(const Question& question) {
  for (std::uint64_t job = 1; job <= std::min(question.run->jobs, max_traced_jobs); ++job) {
    if (std::ranges::none_of(question.scripts,
                             [&](const Script& script) { return script.bids_in(job); })) {
      return true;
    }
  }
  return false;
}

/// For `--horizon`: workers who always take the same time, over a number of jobs that the user
/// chose.
class SteadyRounds final : public Rounds {
 public:
  SteadyRounds() : Rounds("") {}

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return worlds(*this, plan, shape, Workers::steady);
  }

  [[nodiscard]] Edits simplifications(const Question& /*truth*/) const override {
    return edits_of_all_scripts();
  }
};

}  // namespace

void change_tasks(Script& script, const std::function<void(Tasks&)>& change) {
  auto tasks = std::make_shared<Tasks>(*script.tasks.lists);
  change(*tasks);
  script.tasks = {std::move(tasks)};
}

Rounds::Rounds(std::string_view option)
    : Market({.name = "rounds",
              .option = option,
              .summary = "Sellers bid job after job, to a subject that learns",
              .seller = "worker",
              .fields = {demand_field()},
              .capacities = Capacities::derived,
              .has_runs = true,
              .laws = {"ir", "limits", "horizon-dsic"},
              .bidders = {1, 4},
              .cases = 9}) {}

rc::Gen<Question> Rounds::questions(const Plan& plan, const Shape& shape) const {
  return worlds(*this, plan, shape, Workers::random);
}

std::string Rounds::fault(const Question& question) const {
  if (!question.run || question.scripts.empty() || question.run->jobs == 0) {
    return "the jobs, the terms or the scripts are missing";
  }
  try {
    validate(settings_of(question.run->terms));
  } catch (const reference::InvalidInput& error) {
    return error.what();
  }
  for (std::size_t worker = 0; worker < question.scripts.size(); ++worker) {
    if (const std::string fault = fault_in_script(question.scripts[worker], question);
        !fault.empty()) {
      return script_name(worker) + ' ' + fault;
    }
  }
  if (!question.run->shows_indices && has_empty_job(question)) {
    return "a job has no bidder";
  }
  return fault_in_term(question.demand, "demand");
}

/// A run has no capacities. The demand stands in for them, as the most that anyone can be given.
void Rounds::settle(Question& question) const {
  question.capacities.assign(question.bids.size(), question.demand.value_or(1));
}

std::vector<Kind> Rounds::kinds(const Question& question) const {
  const reference::JobSettings settings = settings_of(question.run->terms);
  const auto any_worker = [&](const auto& does) {
    return std::ranges::any_of(question.scripts, does);
  };
  const auto sits_out = [](const Script& script) {
    return std::ranges::count(script.costs, std::optional<Rational>()) > 0;
  };
  const auto changes_bid = [](const Script& script) {
    return std::ranges::any_of(
        script.costs, [&](const auto& cost) { return cost && cost != script.costs.front(); });
  };
  return usual_kinds(
      question,
      {{"narrowed radius", settings.radius_factor < reference::JobSettings().radius_factor},
       {"varying times", settings.sigma > 0},
       {"failure bound binds", reference::capacity(settings.constraints, 1, settings.mttf_min) <
                                   settings.constraints.deadline},
       {"a worker joins late",
        any_worker([](const Script& script) { return script.present.first > 1; })},
       {"a worker sits out", any_worker(sits_out)},
       {"bids change", any_worker(changes_bid)},
       {"demand other than 1", question.demand != Rational(1)}});
}

std::vector<Rounds::ScriptEdit> Rounds::script_edits() {
  return {
      [](Script& script, const Run&) { script.tasks = steady_tasks(script, {true}); },
      [](Script& script, const Run&) {
        script.tasks = steady_tasks(script, script.tasks->rewards);
      },
      [](Script& script, const Run&) {
        change_tasks(script, [](Tasks& tasks) { tasks.rewards = {true}; });
      },
      [](Script& script, const Run&) {
        change_tasks(script, [](Tasks& tasks) { tasks.failure_times = {std::nullopt}; });
      },
      [](Script& script, const Run&) {
        cut_lists(
            script,
            (std::max(script.tasks->rewards.size(), script.tasks->failure_times.size()) + 1) / 2);
      },
      [](Script& script, const Run& run) {
        script.lying = script.false_bid ? Jobs{1, run.jobs} : script.lying;
      },
      [](Script& script, const Run& run) {
        const Rational near = rounded(script.mjct, 1);
        if (script.tasks->completion_times.size() == 1 && near >= run.terms.at("mjct_min") &&
            near <= run.terms.at("mjct_max")) {
          script.mjct = near;
          change_tasks(script, [&](Tasks& tasks) { tasks.completion_times = {near}; });
        }
      }};
}

Market::Edits Rounds::edits_of_all_scripts() {
  Edits edits;
  for (const ScriptEdit& edit : script_edits()) {
    edits.emplace_back([edit](Question& question) {
      for (Script& script : question.scripts) {
        edit(script, *question.run);
      }
    });
  }
  return edits;
}

Market::Edits Rounds::simplifications(const Question& truth) const {
  Edits edits;
  const std::uint64_t jobs = truth.run->jobs;
  for (const std::uint64_t fewer : {std::uint64_t{1}, jobs / 16, jobs / 4, jobs / 2, jobs * 3 / 4,
                                    jobs * 9 / 10, jobs * 49 / 50, jobs <= 20 ? jobs - 1 : 0}) {
    if (fewer > 0) {
      edits.emplace_back([to = numerator(rounded(fewer, 2)).convert_to<std::uint64_t>()](
                             Question& question) { cut_run(question, to); });
    }
  }
  std::ranges::move(edits_of_all_scripts(), std::back_inserter(edits));
  for (std::size_t worker = 0; worker < truth.scripts.size() && !truth.run->shows_indices;
       ++worker) {
    if (!truth.scripts[worker].costs.empty()) {
      edits.emplace_back([worker](Question& question) { question.scripts[worker].costs.clear(); });
    }
    if (truth.scripts[worker].present.first > 1) {
      edits.emplace_back(
          [worker](Question& question) { question.scripts[worker].present.first = 1; });
    }
  }
  return edits;
}

std::vector<Market::Incidental> Rounds::incidentals(const Question& run) const {
  const auto in_all_tasks = [](const std::function<void(Tasks&)>& change) {
    return [change](Question& question) {
      for (Script& script : question.scripts) {
        change_tasks(script, change);
      }
    };
  };
  std::vector<Incidental> all{
      {"rewards", {in_all_tasks([](Tasks& tasks) { tasks.rewards.flip(); })}},
      {"failures",
       {in_all_tasks([](Tasks& tasks) { tasks.failure_times = {Rational(0)}; }),
        in_all_tasks([](Tasks& tasks) { tasks.failure_times = {std::nullopt}; })}},
      {"times", {}}};
  for (const auto& [term, value] : run.run->terms) {
    all.push_back({term, {}});
  }
  for (const Rational& factor :
       {reference::fraction(1, 4), reference::fraction(9, 10), Rational(4)}) {
    all[2].edits.emplace_back(in_all_tasks([factor](Tasks& tasks) {
      std::ranges::for_each(tasks.completion_times, [&](Rational& time) { time *= factor; });
    }));
    for (Incidental& term : std::span(all).subspan(3)) {
      term.edits.emplace_back([factor, name = term.name](Question& question) {
        Rational& value = question.run->terms.at(name);
        value = value.is_zero() ? factor : value * factor;
      });
    }
  }
  return all;
}

void Rounds::redraw(Question& question, std::span<const std::size_t> names,
                    std::uint32_t seed) const {
  for (std::size_t worker = 0; worker < question.scripts.size(); ++worker) {
    Draw draw(rc::Random({seed, names[worker], 0, 0}));
    question.scripts[worker].tasks = draw_tasks(question.scripts[worker], *question.run, draw);
  }
}

Measure Rounds::beyond_limit(const Question& question, const Answer& answer,
                             const Allowance& allowance) const {
  std::uint64_t number = 0;
  for (const PlayedJob& job : answer.trace->jobs) {
    ++number;
    const std::vector<Rational>& shares = job.reply.allocation;
    Measure found = beyond_target(sum(shares), question, allowance);
    if (const auto least = std::ranges::min_element(shares);
        least != shares.end() && -*least > allowance.overflow) {
      const std::size_t worker = job.workers[static_cast<std::size_t>(least - shares.begin())];
      found = {-*least,
               allowance.overflow,
               allowance.quantity,
               {worker},
               [text = bidder_name(*this, question, worker) + " gets a share of " +
                       reference::to_readable(*least) + ", below zero"] { return text; }};
    }
    if (found.breaks()) {
      found.explain = [text = "in job " + std::to_string(number) + ", " + found.explain()] {
        return text;
      };
      return found;
    }
  }
  return {};
}

Picture Rounds::picture(const Question& question) const {
  Picture picture{"The workers", "mean time for a whole job", "cost per unit"};
  for (std::size_t worker = 0; worker < question.bids.size(); ++worker) {
    picture.curves.push_back({bidder_name(*this, question, worker),
                              {{reference::to_double(question.scripts[worker].mjct),
                                reference::to_double(question.bids[worker])}},
                              Picture::Stroke::dots});
  }
  return picture;
}

const Market& rounds_market() {
  static const Rounds market("rounds");
  return market;
}

const Market& td_ucb_rounds() {
  static const SteadyRounds market;
  return market;
}

}  // namespace tducb::checker
