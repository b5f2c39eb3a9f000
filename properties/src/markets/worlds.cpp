#include "markets/worlds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "basics/numbers.hpp"
#include "markets/generators.hpp"
#include "questions/terms.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::checker {
namespace {

using reference::fraction;
using reference::to_double;

/// The upper MJCT index of a worker who has taken `time` in each of so many jobs.
Rational index_after(const Run& run, const Rational& time, std::uint64_t jobs) {
  const auto learner = fast::make_learner(
      properties::detail::to_fast(run.learner),
      properties::detail::to_fast(reference::Terms{.settings = settings_of(run.terms)}).settings);
  const double duration = to_double(time);
  for (std::uint64_t job = 1; job <= jobs; ++job) {
    learner->observe(0, {.fraction = 1, .duration = duration});
  }
  return reference::from_double(learner->indices(0, jobs + 1).mjct_upper);
}

/// At first nobody may take a whole job. The race is to be the first who may, and so to starve the
/// others of tasks. The further the deadline is below the range's top, the more is at stake, and
/// the later that happens.
struct Race {
  Rational deadline;
  Rational slowest;  ///< A worker this quick comes to be trusted with a whole job in time.
};

std::optional<Race> race_within(const Run& run, const std::optional<Rational>& deadline) {
  const Rational& least = run.terms.at("mjct_min");
  const Rational& most = run.terms.at("mjct_max");
  const std::uint64_t jobs = std::min<std::uint64_t>(run.jobs, 30'000);
  for (const int limit : {7000, 8000, 9000, 9500, 9800, 9990}) {
    for (const std::uint64_t by :
         {jobs / 2, jobs * 3 / 4, limit > 9000 ? jobs * 31 / 32 : jobs * 7 / 8}) {
      for (const int share : {400, 200, 100, 30, 10, 3}) {
        const Rational time = std::max(least, rounded(most * share / 1000, 2));
        const Rational line = deadline.value_or(rounded(most * limit / 10000, 4));
        if (line < most && index_after(run, time, by) <= line) {
          return Race{line, time};
        }
      }
    }
  }
  // The index may leave the top of its range only in the last few jobs.
  const Rational last = jobs > 2 ? index_after(run, least, jobs - 2) : most;
  const Rational line = deadline.value_or(rounded((last + most) / 2, 7));
  return last < line && line < most ? std::optional(Race{line, least}) : std::nullopt;
}

class WorldMaker {
 public:
  WorldMaker(const Plan& plan, const Shape& shape, bool steady)
      : plan_(plan),
        fails_(!steady && shape.turn % 3 == 2),
        run_{plan.horizon.value(), plan.terms} {
    run_.learner = plan.learner.value_or(reference::LearnerKind::robust_ucb);
    choose_terms(shape, steady);
  }

  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] Rational slowest() const {
    return std::clamp(rounded(slowest_, 2, reference::Rounding::down), term("mjct_min"),
                      term("mjct_max"));
  }

  [[nodiscard]] Script worker(const Rational& reward) const {
    const Rational time = slowest_ * *gen::between(1, 100) / 100;
    const Rational mttf = *gen::within({term("mttf_min"), term("mttf_max")});
    return {std::clamp(rounded(time, 2), term("mjct_min"), term("mjct_max")), mttf,
            reward + fraction(*gen::between(-5, 5), 100)};
  }

 private:
  [[nodiscard]] const Rational& term(const char* name) const { return run_.terms.at(name); }
  [[nodiscard]] std::optional<Rational> given(const char* name) const {
    return plan_.terms.contains(name) ? std::optional(plan_.terms.at(name)) : std::nullopt;
  }
  /// Unless the user gave it.
  void choose(const char* name, const Rational& value) {
    run_.terms[name] = given(name).value_or(value);
  }

  void choose_terms(const Shape& shape, bool steady) {
    choose("mjct_max", std::max({Rational(100), 2 * given("mjct_min").value_or(0)}));
    choose("mjct_min", term("mjct_max") / 10000);
    choose("deadline", term("mjct_max"));
    choose("epsilon", fraction(1, 2));
    choose("error_probability", fraction(1, 100));
    choose("delta", fraction(1, 10));
    choose_failures();
    // Every third world has the paper's own radius, if that can learn anything in time.
    const bool is_full = steady || shape.turn % 3 == 0;
    choose("sigma",
           steady || (is_full && run_.jobs < 800) || *gen::percent(30) ? 0 : fraction(1, 4));
    std::optional<Race> race;
    const bool scales = given("deadline") && !given("mjct_min") && !given("mjct_max");
    for (const int eighths : {is_full ? 32 : fails_ ? 1 : 4, 4, 1}) {
      choose("radius_factor", fraction(eighths, 8));
      race = race_within(run_, scales ? std::nullopt : given("deadline"));
      if (race) {
        break;
      }
    }
    if (!race) {
      race = {rounded(term("mjct_max") * 7 / 10, 3), term("mjct_max")};
    }
    const Rational factor = scales ? *given("deadline") / race->deadline : 1;
    choose("mjct_max", rounded(term("mjct_max") * factor, 4, reference::Rounding::up));
    choose("mjct_min", rounded(term("mjct_min") * factor, 2));
    choose("deadline", race->deadline);
    // Where failures are learnt, workers are of any speed, since tasks must last to be trials.
    slowest_ = fails_ ? term("mjct_max") : race->slowest * factor;
    choose_failures();
  }

  /// Either the failure bound is slack, or it binds and tasks fail often enough to be learnt from.
  void choose_failures() {
    const Rational even = rounded(term("deadline") / term("epsilon"), 1);
    const Rational top = fails_ ? even / 4 : 5 * even;
    choose("mttf_max", std::max(top, given("mttf_min").value_or(0) * (fails_ ? 4 : 1)));
    choose("mttf_min", term("mttf_max") / (fails_ ? 10 : 1));
    choose("delta", fails_ ? rounded(term("mttf_min") * term("epsilon"), 1) : fraction(1, 10));
  }

  const Plan& plan_;
  bool fails_;
  Run run_;
  Rational slowest_;
};

}  // namespace

rc::Gen<Question> worlds(const Market& market, const Plan& plan, const Shape& shape, Workers kind) {
  const bool steady = kind == Workers::steady;
  return rc::gen::exec([&market, &plan, shape, steady] {
    const WorldMaker maker(plan, shape, steady);
    Question question = market.question();
    question.run = maker.run();
    question.demand =
        plan.demand ? *gen::within(*plan.demand, plan.quantities != Quantities::any) : 1;
    question.floor = plan.floor.value_or(0);
    question.ceiling = plan.ceiling.value_or(question.floor + 100);
    const std::size_t workers =
        std::clamp<std::size_t>(*gen::percent(80) ? 2 : 3, shape.bidders.least, shape.bidders.most);
    const Rational reward = fraction(*gen::between(3, 8), 10);
    while (question.scripts.size() < workers) {
      question.scripts.push_back(maker.worker(reward));
    }
    // Most often the dearest worker is the quickest, and so has the most to gain from going first.
    if (shape.turn == 0 || *gen::percent(85)) {
      std::ranges::stable_sort(question.scripts, std::greater<>(), &Script::mjct);
      Rational& quickest = question.scripts.back().mjct;
      quickest = std::max(rounded(quickest / 4, 1), question.run->terms.at("mjct_min"));
    }
    // Going first means working at a rival's price. Where little is at stake, that must cost
    // nothing.
    const bool is_narrow =
        question.run->terms.at("deadline") * 10 > question.run->terms.at("mjct_max") * 8;
    const bool are_equal = shape.turn % 3 == 0 && (is_narrow || shape.turn > 0);
    if (are_equal) {
      question.scripts.front().mjct = std::max(question.scripts.front().mjct, maker.slowest());
    }
    const bool are_close = steady || shape.turn % 4 != 3;
    int cost = *gen::between(5, 40);
    Draw draw{rc::Random(*gen::below(std::size_t{1} << 62U))};
    for (Script& script : question.scripts) {
      const Rational bid =
          question.floor + (question.ceiling - question.floor) * std::min(cost, 100) / 100;
      question.bids.push_back(plan.prices == Prices::whole ? whole_part(bid) : bid);
      cost += are_equal   ? 0
              : are_close ? *rc::gen::element(0, 1, 1, 1, 2, 3)
                          : *rc::gen::element(10, 30, 100);
      script.tasks =
          steady ? steady_tasks(script, {true}) : draw_tasks(script, *question.run, draw);
    }
    question.capacities.assign(workers, *question.demand);
    return question;
  });
}

Question with_changing_crew(Question world, const Plan& plan, Draw draw) {
  if (!plan.demand) {
    world.demand = plan.quantities == Quantities::any && draw.percent(25)
                       ? fraction(1, 4)
                       : Rational(draw.one_of({2, 5, 8}));
  }
  // Bids go round a cycle of six spells. Workers take turns to sit out one of the last three.
  const std::size_t workers = world.scripts.size();
  const std::uint64_t jobs = world.run->jobs;
  const std::size_t spell = draw.percent(30) ? std::clamp<std::size_t>(jobs / 12, 1, 20) : 1;
  const bool last_joins_late = workers > 1 && jobs >= 12 && draw.percent(35);
  for (std::size_t worker = 0; worker < workers; ++worker) {
    const bool is_needed = workers == 1 || (workers == 2 && worker == 0 && last_joins_late);
    std::vector<std::optional<Rational>>& costs = world.scripts[worker].costs;
    for (std::size_t turn = 0; turn < 6; ++turn) {
      const Rational other = world.floor + (world.ceiling - world.floor) * draw.between(1, 12) / 20;
      std::optional<Rational> cost = world.bids[worker];
      if (turn == 3 + worker % 3 && !is_needed) {
        cost.reset();
      } else if (turn > 0) {
        cost = plan.prices == Prices::whole ? std::max(whole_part(other), world.floor) : other;
      }
      costs.insert(costs.end(), spell, cost);
    }
  }
  if (last_joins_late) {
    world.scripts.back().present.first = jobs / 3;
  } else if (workers > 1) {
    world.scripts.front().present.first = draw.between(2, 3);
  }
  return world;
}

SharedTasks draw_tasks(const Script& script, const Run& run, Draw& draw) {
  const double sigma = to_double(run.terms.at("sigma"));
  const double mjct = to_double(script.mjct);
  const double mttf = to_double(script.mttf);
  const double reward = to_double(script.reward);
  auto tasks = std::make_shared<Tasks>();
  for (std::uint64_t job = 1; job <= std::min(run.jobs, max_traced_jobs); ++job) {
    const double radius = std::sqrt(-2 * std::log(draw.uniform()));
    const double normal = radius * std::cos(2 * std::numbers::pi * draw.uniform());
    const double time = mjct * std::exp(sigma * normal - sigma * sigma / 2);
    if (sigma > 0 || job == 1) {
      tasks->completion_times.push_back(sigma > 0 ? approximately(time, 4) : script.mjct);
    }
    // No task of a whole job or less lasts long enough to see a later failure.
    const double failure = -mttf * std::log(draw.uniform());
    tasks->failure_times.push_back(failure <= time ? std::optional(approximately(failure, 4))
                                                   : std::nullopt);
    tasks->rewards.push_back(draw.uniform() < reward);
  }
  return {std::move(tasks)};
}

SharedTasks steady_tasks(const Script& script, std::vector<bool> rewards) {
  return {std::make_shared<Tasks>(Tasks{{script.mjct}, {std::nullopt}, std::move(rewards)})};
}

}  // namespace tducb::checker
