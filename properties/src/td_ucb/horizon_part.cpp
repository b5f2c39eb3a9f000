#include <cmath>

#include "basics/doubles.hpp"
#include "basics/numbers.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "questions/terms.hpp"
#include "released/bridge.hpp"
#include "search/confirm.hpp"
#include "search/examiner.hpp"
#include "td_ucb/fast_engine.hpp"
#include "td_ucb/parts.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::checker {
namespace {

/// Prime, so that shards share the populations evenly.
constexpr std::uint64_t population_period = 499;

const Law& horizon_law() { return *law_named(name(properties::Law::horizon_dsic)); }

/// The fast engine on a run of steady workers, all in doubles. Rounding in it and in the totals
/// stays far below the default tolerance, so a gain beyond that is worth the exact engine's time.
class FastRuns final : public Subject {
 public:
  explicit FastRuns(reference::Rule rule)
      : Subject({.name = "fast",
                 .tolerance = properties::uniform_tolerance(properties::default_tolerance()),
                 .deterministic = true,
                 .steps_at_rivals = true}),
        rule_(rule) {}

  Answer answer(const Question& question) override {
    const Run& run = *question.run;
    const fast::Terms terms = properties::to_fast(reference::Terms{
        rule_, *question.demand, question.floor, question.ceiling, settings_of(run.terms)});
    fast::Mechanism mechanism(terms, properties::to_fast(run.learner));
    const std::size_t workers = question.bids.size();
    const std::vector<double> costs = properties::to_doubles(question.bids);
    std::vector<double> false_bids;
    std::vector<double> times;
    for (const Script& script : question.scripts) {
      false_bids.push_back(
          reference::to_double(script.false_bid.value_or(question.bids[times.size()])));
      times.push_back(reference::to_double(script.tasks->completion_times.front()));
    }
    auto trace = std::make_shared<Trace>();
    trace->shows_capacities = true;
    std::vector<fast::Bid> bids(workers);
    std::vector<fast::Observation> observed;
    std::vector<double> shares(workers);
    std::vector<double> payments(workers);
    std::vector<double> first_capacities;
    for (std::uint64_t job = 1; job <= run.jobs; ++job) {
      if (job % 4096 == 1) {
        check_time();
      }
      for (std::size_t worker = 0; worker < workers; ++worker) {
        bids[worker] = {
            worker, question.scripts[worker].lying.has(job) ? false_bids[worker] : costs[worker]};
      }
      const fast::ClearedJob& cleared = mechanism.clear(bids);
      if (job == 1) {
        first_capacities = cleared.capacities;
      }
      trace->learnt =
          trace->learnt || (is_in_time(job, run.jobs) && cleared.capacities != first_capacities);
      observed.clear();
      for (std::size_t worker = 0; worker < workers; ++worker) {
        shares[worker] += cleared.allocation[worker];
        payments[worker] += cleared.payments[worker];
        if (cleared.allocation[worker] > 0) {
          observed.push_back({worker, cleared.allocation[worker] / terms.demand * times[worker]});
        }
      }
      mechanism.observe(observed);
    }
    Answer totals{properties::from_doubles(shares), properties::from_doubles(payments), {}, trace};
    for (std::size_t worker = 0; worker < workers; ++worker) {
      trace->costs.push_back(question.bids[worker] * totals.allocation[worker]);
    }
    return totals;
  }

 private:
  reference::Rule rule_;
};

/// A population has its own sizes and prices, whatever the options for auctions say.
Plan population_plan(const Plan& plan, reference::Rule rule) {
  Plan own;
  own.horizon = plan.horizon;
  own.learner = plan.learner;
  own.bidders = {2, 3};
  own.demand = {1, 1};
  own.ceiling = 100;
  // A rule that learns from few of its jobs gets a radius that is narrower to match. Otherwise it
  // would learn nothing in any horizon that can be searched, and could not be put to the test.
  const auto jobs = static_cast<double>(*plan.horizon);
  const double lessons = rule == reference::Rule::td_ucb_separated
                             ? static_cast<double>(reference::explorations_among(*plan.horizon))
                             : jobs;
  own.terms["radius_factor"] =
      reference::JobSettings().radius_factor * approximately(lessons / jobs, 1);
  return own;
}

Witness witness_of(const properties::Scenario& scenario) {
  Question truth = td_ucb_rounds().question();
  truth.demand = scenario.terms.demand;
  truth.floor = scenario.terms.floor;
  truth.ceiling = scenario.terms.ceiling;
  truth.run = {scenario.jobs, terms_of(scenario.terms.settings), scenario.learner,
               scenario.terms.tasks};
  for (const properties::ScriptedWorker& worker : scenario.workers) {
    const bool is_steady = worker.costs.size() == 1 && worker.costs.front();
    truth.bids.push_back(worker.costs.front().value_or(truth.ceiling));
    truth.scripts.push_back(
        {worker.mjct,
         worker.mttf,
         1,
         {std::make_shared<Tasks>(Tasks{worker.completion_times, worker.failure_times, {true}})},
         is_steady ? std::vector<std::optional<Rational>>{} : worker.costs});
  }
  td_ucb_rounds().settle(truth);
  const properties::Deviation& deviation = scenario.deviation.value();
  Witness witness = lie_of(truth, {deviation.worker});
  witness.lie->scripts[deviation.worker].false_bid = deviation.bid;
  witness.lie->scripts[deviation.worker].lying = {deviation.first_job, deviation.last_job};
  return witness;
}

}  // namespace

Search::Part horizon_part(const Plan& plan, reference::Rule rule) {
  const auto own = std::make_shared<const Plan>(population_plan(plan, rule));
  const std::shared_ptr<Subject> exact = lifted(properties::exact_engine(rule));
  const auto scout = std::make_shared<FastRuns>(rule);
  const Search::Part part = auction_part(
      td_ucb_rounds(), *own, {{exact.get()}, nullptr, scout.get()}, {&horizon_law()},
      [own](Search& search) {
        return Drawn{search.stream(Stream::population)
                         .from(td_ucb_rounds().questions(
                             *own, {.bidders = *own->bidders, .turn = search.index()}))};
      });
  return [exact, scout, part, is_alone = plan.laws.size() == 1](Search& search) {
    if (is_alone || search.index() < properties::usual_populations ||
        search.index() % population_period == 0) {
      part(search);
    }
  };
}

Counterexample as_scenario(const Counterexample& found, reference::Rule rule) {
  const Question& lie = found.witness.lie.value();
  const std::size_t liar = found.witness.liars.front();
  properties::Scenario scenario;
  scenario.terms = {rule,          *lie.demand, lie.floor, lie.ceiling, settings_of(lie.run->terms),
                    lie.run->tasks};
  scenario.learner = lie.run->learner;
  scenario.jobs = lie.run->jobs;
  for (const Script& script : lie.scripts) {
    const std::vector<std::optional<Rational>> steady{lie.bids[scenario.workers.size()]};
    scenario.workers.push_back({script.costs.empty() ? steady : script.costs,
                                script.tasks->completion_times, script.tasks->failure_times,
                                script.mjct, script.mttf});
  }
  const Script& lying = lie.scripts[liar];
  scenario.deviation = {liar, lying.false_bid.value(), lying.lying.first, lying.lying.last};
  const PlayedJob& first = found.answer->trace->jobs.front();
  Counterexample stored = found;
  stored.market = &td_ucb_market();
  stored.scenario = std::move(scenario);
  stored.witness = lifted(
      properties::Witness{{*lie.demand, lie.floor, lie.ceiling, first.bids, first.reply.capacities},
                          liar < first.bids.size() ? std::optional(liar) : std::nullopt,
                          lying.false_bid});
  stored.answer = stored.other_answer = std::nullopt;
  return stored;
}

Ruling replay_horizon(const Counterexample& saved, reference::Rule rule, Clock& clock) {
  const std::shared_ptr<Subject> exact = lifted(properties::exact_engine(rule));
  const Watch watch(clock, {exact.get()});
  const Plan plan;
  Conduct conduct;
  const Setup setup{td_ucb_rounds(), plan, *exact, clock, conduct};
  Ruling ruling = confirm_saved(setup, horizon_law(), witness_of(*saved.scenario), 0);
  if (ruling.counterexample) {
    draw_utility(setup, *ruling.counterexample);
    ruling.counterexample = as_scenario(*ruling.counterexample, rule);
  }
  return ruling;
}

}  // namespace tducb::checker
