#include <cmath>

#include "basics/doubles.hpp"
#include "basics/numbers.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "questions/terms.hpp"
#include "search/auction_part.hpp"
#include "search/confirming/confirm.hpp"
#include "td_ucb/exact_engine.hpp"
#include "td_ucb/parts.hpp"
#include "tducb/properties/detail/to_fast.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::checker {
namespace {

/// Prime, so that shards share the populations evenly.
constexpr std::uint64_t population_period = 499;

const Law& horizon_law() { return *law_named("horizon-dsic"); }

/// The fast engine on a run of steady workers, all in doubles. Rounding in it and in the totals
/// stays far below the default tolerance, so a gain beyond that is worth the exact engine's time.
class FastRuns final : public Subject {
 public:
  explicit FastRuns(EngineRule rule)
      : Subject({.name = "fast",
                 .tolerance = properties::uniform_tolerance(properties::default_tolerance()),
                 .deterministic = true,
                 .steps_at_rivals = true}),
        rule_(rule) {}

  Answer answer(const Question& question) override {
    const Run& run = *question.run;
    const fast::Terms terms = properties::detail::to_fast(
        reference::Terms{rule_.rule, *question.demand, question.floor, question.ceiling,
                         settings_of(run.terms), std::nullopt, rule_.explore_first});
    fast::Mechanism mechanism(terms, properties::detail::to_fast(run.learner));
    const std::size_t workers = question.bids.size();
    const std::vector<double> costs = to_doubles(question.bids);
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
    Answer totals{from_doubles(shares), from_doubles(payments), {}, trace};
    for (std::size_t worker = 0; worker < workers; ++worker) {
      trace->costs.push_back(question.bids[worker] * totals.allocation[worker]);
    }
    return totals;
  }

 private:
  EngineRule rule_;
};

/// A population has its own sizes and prices, whatever the options for auctions say.
Plan population_plan(const Plan& plan, EngineRule rule) {
  Plan own;
  own.horizon = plan.horizon;
  own.learner = plan.learner;
  own.bidders = {2, 3};
  own.demand = {1, 1};
  own.ceiling = 100;
  // A rule that learns from few of its jobs gets a radius that is narrower to match. Otherwise it
  // would learn nothing in any horizon that can be searched, and could not be put to the test.
  const auto jobs = static_cast<double>(*plan.horizon);
  const double lessons = rule.rule == reference::Rule::td_ucb_separated
                             ? static_cast<double>(rule.explorations_among(*plan.horizon))
                             : jobs;
  own.terms["radius_factor"] =
      reference::JobSettings().radius_factor * approximately(lessons / jobs, 1);
  return own;
}

/// The truth is the saved run without its false bid.
Witness witness_of(Question lie) {
  const std::size_t liar = liar_in(lie).value();
  lie.run->shows_indices = false;
  for (Script& script : lie.scripts) {
    if (script.costs.size() == 1 && script.costs.front()) {
      script.costs.clear();  // Its offer's price says the same, and sentences can name that.
    }
  }
  Witness witness = lie_of(lie, {liar});
  witness.truth.scripts[liar].false_bid.reset();
  witness.truth.scripts[liar].lying = {};
  return witness;
}

class HorizonPart final : public Search::Part {
 public:
  HorizonPart(const Plan& plan, EngineRule rule)
      : own_(population_plan(plan, rule)),
        exact_(exact_engine(rule)),
        stand_in_(rule),
        is_alone_(plan.laws.size() == 1),
        runs_(auction_part(
            td_ucb_rounds(), own_, {{exact_.get()}, nullptr, &stand_in_}, {&horizon_law()},
            [this, &plan](std::uint64_t index) { return population(plan, index); })) {}

  void check(Search& search) override {
    if (is_alone_ || search.index() < properties::usual_populations ||
        search.index() % population_period == 0) {
      runs_->check(search);
    }
  }

 private:
  [[nodiscard]] Drawn population(const Plan& plan, std::uint64_t index) const {
    return {stream_of(plan, index, Stream::population)
                .from(td_ucb_rounds().questions(own_, {.bidders = *own_.bidders, .turn = index}))};
  }

  Plan own_;
  std::shared_ptr<Subject> exact_;
  FastRuns stand_in_;
  bool is_alone_;
  std::unique_ptr<Search::Part> runs_;
};

}  // namespace

std::unique_ptr<Search::Part> horizon_part(const Plan& plan, EngineRule rule) {
  return std::make_unique<HorizonPart>(plan, rule);
}

Counterexample with_lie_as_history(Counterexample found) {
  const Question& lie = found.history.emplace(found.witness.lie.value());
  const std::size_t liar = found.witness.liars.front();
  const PlayedJob& first = found.answer->trace->jobs.front();
  Witness job{
      as_question({*lie.demand, lie.floor, lie.ceiling, first.bids, first.reply.capacities})};
  job.focus.emplace();
  if (liar < first.bids.size()) {
    job = lie_of(job.truth, {liar});
    job.lie->bids[liar] = lie.scripts[liar].false_bid.value();
    job.focus = Focus{liar};
  }
  found.market = &td_ucb_market();
  found.witness = std::move(job);
  found.answer = found.other_answer = std::nullopt;
  return found;
}

Ruling replay_horizon(const Counterexample& saved, EngineRule rule, Clock& clock) {
  const std::shared_ptr<Subject> exact = exact_engine(rule);
  const Watch watch(clock, {exact.get()});
  const Plan plan;
  Behaviour behaviour;
  const Setup setup{td_ucb_rounds(), plan, *exact, clock, behaviour};
  Ruling ruling = confirm_saved(setup, horizon_law(), witness_of(*saved.history), 0);
  if (ruling.counterexample) {
    draw_utility(setup, *ruling.counterexample);
    ruling.counterexample = with_lie_as_history(*ruling.counterexample);
  }
  return ruling;
}

}  // namespace tducb::checker
