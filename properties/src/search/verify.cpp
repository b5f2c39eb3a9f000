#include "tducb/properties/verify.hpp"

#include <algorithm>

#include "search/conviction.hpp"
#include "search/examination.hpp"
#include "search/explanation.hpp"
#include "search/numbers.hpp"
#include "search/random_auction.hpp"
#include "td_ucb/history/history.hpp"
#include "td_ucb/history/horizon.hpp"
#include "td_ucb/history/random_scenario.hpp"
#include "tducb/properties/generators.hpp"

namespace tducb::properties {
namespace {

using reference::InvalidInput;

/// Each part of a case has its own random stream, so no choice of laws changes another's cases.
enum class Stream : std::uint64_t { auction, probes, history, population };

/// Prime, so that shards share the populations evenly.
constexpr std::uint64_t population_period = 499;

/// An outside subject gets a crowd at set places too, so that a short run is sure to meet one.
constexpr std::uint64_t crowd_period = 37;
constexpr std::uint64_t first_crowd = 12;

class Search {
 public:
  Search(std::span<Subject* const> subjects, const Plan& plan, const Control& control)
      : subjects_(subjects),
        plan_(plan),
        laws_(planned_laws(subjects, plan)),
        stop_(control.stop ? control.stop : [] { return false; }),
        next_ticket_(control.next_ticket
                         ? control.next_ticket
                         : [ticket = std::uint64_t{0}]() mutable { return ticket++; }),
        engines_only_(std::ranges::all_of(
            subjects, [](Subject* s) { return s->traits().rule.has_value(); })) {
    for (const Law law : laws_) {
      report_.laws.push_back({.law = law});
    }
  }

  Report run() {
    try {
      while (!stop_() && !is_settled()) {
        index_ = plan_.shard.number - 1 + next_ticket_() * plan_.shard.count;
        if (plan_.cases && index_ >= *plan_.cases) {
          break;
        }
        check_case();
      }
    } catch (const SubjectFailure& failure) {
      report_.failure = {failure.what(), failure.request(), failure.error_output()};
    }
    return std::move(report_);
  }

 private:
  [[nodiscard]] bool is_settled() const {
    const auto violated = static_cast<std::size_t>(std::ranges::count_if(
        report_.laws, [](const LawResult& result) { return result.counterexample.has_value(); }));
    return (plan_.fail_fast && violated > 0) || (!plan_.cases && violated == laws_.size());
  }

  [[nodiscard]] Draw stream(Stream part) const {
    return Draw(rc::Random({plan_.seed, index_, static_cast<std::uint64_t>(part), 0}));
  }

  LawResult& result(Law law) { return *std::ranges::find(report_.laws, law, &LawResult::law); }

  void count(Law law, std::uint64_t checks, const Rational& gain) {
    LawResult& tally = result(law);
    tally.checks += checks;
    if (std::ranges::count(counted_, law) == 0) {
      counted_.push_back(law);
      ++tally.cases;
    }
    if (law == Law::dsic || law == Law::horizon_dsic) {
      tally.largest_gain = std::max(tally.largest_gain, gain);
    }
  }

  void keep(Counterexample found) {
    found.case_index = index_;
    result(found.law).counterexample = std::move(found);
  }

  void check_case() {
    counted_.clear();
    if (std::ranges::find_first_of(laws_, job_laws) != laws_.end()) {
      check_auction();
    }
    if (laws_.front() != Law::horizon_dsic) {
      check_history();
    }
    if (laws_.back() == Law::horizon_dsic &&
        (index_ < usual_populations || index_ % population_period == 0 || laws_.size() == 1)) {
      check_population();
    }
    ++report_.cases;
  }

  void check_auction() {
    Domain domain = plan_.domain;
    if (!engines_only_ && index_ % crowd_period == first_crowd) {
      domain.min_workers = std::max(domain.min_workers, domain.max_workers * 2 / 3);
    }
    Draw draw = stream(Stream::auction);
    const Auction auction = random_auction(draw, domain, engines_only_);
    for (const Kind& kind : kinds_of(fitted(auction, subjects_.front()->traits().numbers))) {
      report_.kinds[std::string(kind.name)] += kind.present ? 1 : 0;
    }
    for (Subject* subject : subjects_) {
      Draw probes = stream(Stream::probes);
      const Examination found =
          examine(*subject, fitted(auction, subject->traits().numbers),
                  {.laws = laws_, .prices = domain.prices, .stop = stop_}, probes);
      report_.queries += found.queries;
      report_.declined += found.declined ? 1 : 0;
      for (const auto& [law, checks] : found.checks) {
        count(law, checks, found.largest_gain);
      }
      for (LawResult& tally : report_.laws) {
        if (found.wrongly_declined && tally.law != Law::feasibility) {
          tally.doubt = std::max(tally.doubt, explain_refusal({}) + ", so it went unchecked there");
        }
      }
      for (const auto& [law, witness] : found.suspects) {
        convict(law, *subject, witness);
      }
    }
  }

  void convict(Law law, Subject& subject, const Witness& witness) {
    LawResult& tally = result(law);
    if (tally.counterexample && !tally.counterexample->scenario) {
      return;
    }
    Replay confirmed = confirm(law, subject, witness);
    if (!confirmed.counterexample) {
      tally.doubt = std::max(tally.doubt, std::string(differing_answers));
      return;
    }
    // Kept at once, so that it survives a subject that fails while it is being shrunk.
    keep(*confirmed.counterexample);
    keep(simplest(*std::move(confirmed.counterexample), subject, plan_.domain, stop_));
    draw_utility(*tally.counterexample, subject, plan_.domain.prices, stop_);
  }

  void check_history() {
    for (Subject* subject : subjects_) {
      if (!subject->traits().learns) {
        continue;
      }
      Draw draw = stream(Stream::history);
      const HistoryExamination found =
          examine_history(*subject, random_history(draw, plan_.learner), laws_, stop_);
      for (const auto& [law, checks] : found.checks) {
        count(law, checks, found.largest_gain);
        result(law).history_steps += found.steps.at(law);
      }
      for (const auto& [law, violation] : found.violations) {
        if (!result(law).counterexample) {
          keep(shrink_history(*subject, violation, stop_));
        }
      }
    }
  }

  void check_population() {
    Draw draw = stream(Stream::population);
    Scenario population = random_population(
        draw, plan_.learner.value_or(reference::LearnerKind::robust_ucb), plan_.horizon.value());
    population.terms.rule = subjects_.front()->traits().rule.value();
    const HorizonSearch found = search_deviations(population, stop_);
    count(Law::horizon_dsic, found.checks, found.largest_gain);
    LawResult& tally = result(Law::horizon_dsic);
    if (!found.suspect || tally.counterexample) {
      return;
    }
    Replay confirmed = judge_deviation(shrink_deviation(*found.suspect, stop_), stop_);
    if (confirmed.verdict == Verdict::pass) {
      confirmed = judge_deviation(*found.suspect, stop_);
    }
    if (confirmed.counterexample) {
      keep(*std::move(confirmed.counterexample));
    } else {
      tally.doubt = confirmed.verdict == Verdict::pass
                        ? "the fast engine saw a gain that the exact engine does not confirm"
                        : confirmed.doubt;
    }
  }

  std::span<Subject* const> subjects_;
  const Plan& plan_;
  std::vector<Law> laws_;
  std::function<bool()> stop_;
  std::function<std::uint64_t()> next_ticket_;
  bool engines_only_;
  std::uint64_t index_ = 0;
  std::vector<Law> counted_;  // Those that the present case has been counted for.
  Report report_;
};

}  // namespace

std::vector<Law> planned_laws(std::span<Subject* const> subjects, const Plan& plan) {
  validate(plan.domain);
  if (subjects.empty()) {
    throw InvalidInput("there is no subject to verify");
  }
  if (plan.shard.number < 1 || plan.shard.number > plan.shard.count) {
    throw InvalidInput("shard K of N needs 1 <= K <= N");
  }
  if (plan.horizon && (*plan.horizon < 1 || *plan.horizon > max_horizon)) {
    throw InvalidInput("the horizon must be from 1 to " + std::to_string(max_horizon) + " jobs");
  }
  const bool learns = std::ranges::all_of(subjects, [](Subject* s) { return s->traits().learns; });
  std::vector<Law> laws = plan.laws;
  if (laws.empty()) {
    laws.assign(job_laws.begin(), job_laws.end());
    if (learns) {
      laws.insert(laws.end(), {Law::learner_agreement, Law::pessimism});
    }
  }
  if (plan.horizon) {
    laws.push_back(Law::horizon_dsic);
  }
  std::ranges::sort(laws);
  laws.erase(std::unique(laws.begin(), laws.end()), laws.end());
  const Law last = laws.back();
  if (last == Law::horizon_dsic && !plan.horizon) {
    throw InvalidInput("horizon-dsic needs a horizon");
  }
  if (std::ranges::count(learning_laws, last) > 0 &&
      (!learns || (last == Law::horizon_dsic && !subjects.front()->traits().rule))) {
    throw InvalidInput(std::string(name(last)) +
                       " spans several jobs, so it applies only to a built-in mechanism");
  }
  return laws;
}

Report verify(std::span<Subject* const> subjects, const Plan& plan, const Control& control) {
  return Search(subjects, plan, control).run();
}

Report verify(Subject& subject, const Plan& plan, const Control& control) {
  return verify(std::array{&subject}, plan, control);
}

}  // namespace tducb::properties
